package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Peak;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.GpdLikelihood.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The maximum-likelihood generalised Pareto fit to the excesses y over a threshold (Davison and Smith 1990).
 *
 * <p>With φ = γ/σ and m claims not capped, the best scale is s(φ) = Σ ln(1 + φy)/(mφ), summed over all claims, and the
 * log-likelihood is −m ln s − m − Σ ln(1 + φy), summed over those not capped. That curve is scanned over shapes above
 * −1 and its highest point refined, so there is no starting value to go wrong and the unit of money does not matter.
 */
public final class GpdFit implements TailFit {

    /** The fewest claims above the threshold that are fitted. */
    public static final int MINIMUM_CLAIMS = 30;

    private static final double SCAN_FROM = 30;
    private static final double SCAN_TO = -12;
    private static final double SCAN_STEP = 0.5;
    private static final double DIFFERENCE = 0.005;

    private final Tail tail;
    private final GpdLikelihood likelihood;
    private final List<Slice> scan = new ArrayList<>();
    private final Slice best;
    private final TailModel model;

    private GpdFit(Tail tail) {
        this.tail = tail;
        likelihood = new GpdLikelihood(tail);
        for (double t = SCAN_FROM; t >= SCAN_TO; t -= SCAN_STEP) {
            Slice slice = likelihood.at(t);
            if (slice.shape() <= -1) {
                break;
            }
            scan.add(slice);
        }
        Collections.reverse(scan);
        best = likelihood.at(Peak.near(this::height, highestScanned(), SCAN_STEP));
        if (!(best.scale() >= Double.MIN_NORMAL && best.scale() < Double.MAX_VALUE / 1e6)) {
            throw new UndefinedException("the excesses are too large or too small to compute with");
        }
        model = new TailModel(tail.threshold(), tail.exceedanceProbability(), best.shape(), best.scale());
    }

    /**
     * {@return the fit}
     *
     * @param tail the claims above a threshold
     * @throws UndefinedException with fewer than 30 claims or 20 uncapped ones, equal excesses, or no maximum at a
     *     shape above −1
     */
    public static GpdFit of(Tail tail) {
        tail.require(MINIMUM_CLAIMS, "the tail fit");
        if (tail.amount(0) == tail.amount(tail.size() - 1)) {
            throw new UndefinedException("all " + tail.size() + " claims above the threshold are equal");
        }
        return new GpdFit(tail);
    }

    private double highestScanned() {
        Slice highest = Collections.max(scan, Comparator.comparingDouble(Slice::logLikelihood));
        if (highest.t() == scan.get(0).t()) {
            throw new UndefinedException(
                    "the largest claims end too abruptly for a tail fit (shape -1 or less), as they do at a cap");
        }
        if (highest.t() == SCAN_FROM) {
            throw new UndefinedException("the excesses span too many orders of magnitude for a tail fit");
        }
        return highest.t();
    }

    private double height(double t) {
        return likelihood.at(t).logLikelihood();
    }

    @Override
    public Tail tail() {
        return tail;
    }

    @Override
    public TailModel model() {
        return model;
    }

    /** {@return the maximised log-likelihood of the excesses, in the unit of the claims} */
    public double logLikelihood() {
        return likelihood.inMoney(best);
    }

    /**
     * {@return the standard error of the shape, from the observed information} It is near (1 + γ)/√k, and has no meaning
     * for γ ≤ −1/2. Prefer the interval from a {@link #region}.
     */
    public double shapeStandardError() {
        return standardError(Slice::shape);
    }

    /** {@return the standard error of the scale, from the observed information; near σ√(2(1 + γ)/k)} */
    public double scaleStandardError() {
        return standardError(Slice::scale);
    }

    /** The information is diagonal in t and the log of a factor common to shape and scale, whose variance is 1/m. */
    private double standardError(ToDoubleFunction<Slice> parameter) {
        Slice left = likelihood.at(best.t() - DIFFERENCE);
        Slice right = likelihood.at(best.t() + DIFFERENCE);
        double curvature = Math.max(0, 2 * best.logLikelihood() - left.logLikelihood() - right.logLikelihood());
        double change = (parameter.applyAsDouble(right) - parameter.applyAsDouble(left)) / 2;
        return Math.hypot(change / Math.sqrt(curvature), parameter.applyAsDouble(best) / Math.sqrt(tail.uncapped()));
    }

    @Override
    public ProfileRegion region(Confidence confidence, double widening) {
        double cutOff = ProfileRegion.cutOff(confidence, widening);
        double floor = best.logLikelihood() - cutOff / 2;
        double from = edge(floor, -1);
        double to = edge(floor, 1);
        return new ProfileRegion(this, cutOff, latitude -> {
            Slice slice = likelihood.at((from + to) / 2 - Math.cos(latitude) * (to - from) / 2);
            return new ProfileRegion.Ring(slice.shape(), slice.scale(), 2 * (slice.logLikelihood() - floor));
        });
    }

    /** Where the likelihood first falls to a floor on one side of its maximum, or else where the scan ends. */
    private double edge(double floor, int direction) {
        double inside = best.t();
        for (int i = 0; i < scan.size(); i++) {
            Slice slice = scan.get(direction > 0 ? i : scan.size() - 1 - i);
            if ((slice.t() - inside) * direction <= 0) {
                continue;
            }
            if (slice.logLikelihood() < floor) {
                return new BrentSolver(1e-13, 1e-11, 0)
                        .solve(500, t -> height(t) - floor, Math.min(inside, slice.t()), Math.max(inside, slice.t()));
            }
            inside = slice.t();
        }
        return inside;
    }
}
