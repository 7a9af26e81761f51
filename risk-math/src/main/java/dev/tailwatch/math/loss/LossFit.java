package dev.tailwatch.math.loss;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.ProfileRegion;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.math.tail.TailFit;
import dev.tailwatch.math.tail.TailModel;
import java.util.Arrays;

/**
 * A year's total loss estimated from claims: as observed up to a threshold, and a fitted tail above it.
 *
 * <pre>{@code
 * LossFit fit = LossFit.of(claims, 11);
 * Estimate capital = fit.region(Confidence.NINETY_FIVE).valueAtRisk(0.995);
 * }</pre>
 */
public final class LossFit {

    private static final int MOST_LIMITS = 16;
    private static final Severity NIL = Severity.empirical(0);

    private final TailFit tailFit;
    private final Severity body;
    private final Severity atThreshold;
    private final FrequencyFit frequency;
    private final PolicyLimits tailLimits;

    private LossFit(TailFit tailFit, Severity body, FrequencyFit frequency, PolicyLimits tailLimits) {
        this.tailFit = tailFit;
        this.body = body;
        this.atThreshold = Severity.empirical(tailFit.tail().threshold());
        this.frequency = frequency;
        this.tailLimits = tailLimits;
    }

    /**
     * {@return the fit with Poisson counts and a generalized Pareto tail of the usual size}
     *
     * @param claims all the claims, in any order
     * @param years the time they were observed over
     * @throws UndefinedException if the tail cannot be fitted
     */
    public static LossFit of(double[] claims, double years) {
        Tail tail = Tail.of(claims);
        GpdFit fit = GpdFit.of(tail);
        double[] body = Arrays.stream(claims).filter(x -> x <= tail.threshold()).toArray();
        return of(fit, Severity.empirical(body), FrequencyFit.poisson(claims.length, years));
    }

    /**
     * {@return the fit made of its parts}
     *
     * @param tail the fit above the threshold, which is zero or more
     * @param body the law of the amounts paid on the other claims
     * @param frequency the fit to the number of all claims
     */
    public static LossFit of(TailFit tail, Severity body, FrequencyFit frequency) {
        return new LossFit(tail, body, frequency, PolicyLimits.NONE);
    }

    /**
     * {@return the fit to what is paid under policy limits}
     *
     * <p>The body is already as paid, so only the tail is cut, by the limits above the threshold. More than 16 such limits
     * are merged into 16 bands.
     *
     * @param limits the limits of all claims, taken as independent of the losses
     */
    public LossFit limitedBy(PolicyLimits limits) {
        return new LossFit(
                tailFit,
                body,
                frequency,
                limits.above(tailFit.tail().threshold()).groupedInto(MOST_LIMITS));
    }

    /** {@return the best estimate} */
    public CompoundLoss model() {
        return new CompoundLoss(frequency.frequency(), severity(tailFit.model(), 0));
    }

    /**
     * {@return the models that the claims do not rule out}
     *
     * @param confidence the level of the intervals read from the region
     */
    public LossRegion region(Confidence confidence) {
        return region(confidence, tailFit.region(confidence));
    }

    /**
     * {@return the region around a given one for the tail, such as one widened for clustered claims}
     *
     * @param confidence the level of the intervals read from the region
     * @param tailRegion a region of this fit's tail, at that level
     */
    public LossRegion region(Confidence confidence, ProfileRegion tailRegion) {
        double z = confidence.z();
        return new LossRegion(
                model(),
                at -> tailRegion.within(at[0], at[1], at[2]).shape(),
                at -> new CompoundLoss(
                        frequency.at(z * at[4], z * at[5]),
                        severity(tailRegion.within(at[0], at[1], at[2]), z * at[3])));
    }

    private Severity severity(TailModel model, double bodyScore) {
        Tail tail = tailFit.tail();
        // The model's ζ is before limits; the share of payments above the threshold is the one observed.
        double paidAbove =
                model.exceedanceProbability() / tail.exceedanceProbability() * tail.size() / tail.sampleSize();
        Severity above = Severity.generalizedPareto(model.threshold(), model.scale(), model.shape());
        return body(bodyScore).mixedWith(above.limitedBy(tailLimits), Math.min(1, paidAbove));
    }

    /** The body with its mean moved by so many standard errors, by sending a few claims to the threshold or to 0. */
    private Severity body(double score) {
        Tail tail = tailFit.tail();
        double mean = body.mean();
        double variance = Math.max(0, body.secondMoment() - mean * mean);
        double shift = Math.abs(score) * Math.sqrt(variance / Math.max(1, tail.sampleSize() - tail.size()));
        double room = score > 0 ? tail.threshold() - mean : mean;
        return room > 0 ? body.mixedWith(score > 0 ? atThreshold : NIL, Math.min(1, shift / room)) : body;
    }
}
