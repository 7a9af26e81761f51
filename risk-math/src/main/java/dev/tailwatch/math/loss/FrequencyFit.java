package dev.tailwatch.math.loss;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/** The yearly number of claims as estimated from those observed, with its uncertainty. */
public final class FrequencyFit {

    private final long claims;
    private final double years;
    private final @Nullable ClaimCounts scatter;

    private FrequencyFit(long claims, double years, @Nullable ClaimCounts scatter) {
        this.claims = claims;
        this.years = years;
        this.scatter = scatter;
    }

    /**
     * {@return a Poisson fit}
     *
     * @param claims the claims observed
     * @param years the time they were observed over
     * @throws UndefinedException without claims
     */
    public static FrequencyFit poisson(long claims, double years) {
        if (Require.nonNegative("A count", (double) claims) == 0) {
            throw new UndefinedException("there are no claims");
        }
        return new FrequencyFit(claims, Require.positive("The time observed", years), null);
    }

    /**
     * {@return the negative binomial fit with the same rate}
     *
     * <p>Periods are taken as independent, so twelve months have twelve times the r of one. A factor shared by a whole
     * year shows only in yearly counts. Use this when {@link ClaimCounts#poissonPValue()} is small: scatter that is only
     * chance would overstate the risk of a large portfolio.
     *
     * @param counts counts whose exposures are in years
     */
    public FrequencyFit withScatterOf(ClaimCounts counts) {
        return new FrequencyFit(claims, years, counts);
    }

    /** {@return the estimated law of a year's count} */
    public Frequency frequency() {
        return at(0, 0);
    }

    /**
     * {@return the claims per year, with Garwood's exact interval, widened for any scatter}
     *
     * @param confidence the level of the interval
     */
    public Estimate rate(Confidence confidence) {
        double outside = confidence.tailProbability();
        double inflation = 1 + frequency().contagion() * claims / years;
        if (scatter != null) {
            double student = new TDistribution(null, scatter.freedom()).inverseCumulativeProbability(1 - outside);
            inflation *= student * student / confidence.deviance();
        }
        double independent = claims / inflation;
        return new Estimate(
                claims / years,
                ChiSquared.quantile(2 * independent, outside) * inflation / (2 * years),
                ChiSquared.quantile(2 * independent + 2, 1 - outside) * inflation / (2 * years));
    }

    /**
     * {@return the ratio of two Poisson rates, with the exact interval given their total count (Clopper and Pearson
     * 1934)}
     *
     * @param count the events of the first period
     * @param exposure its length, positive
     * @param otherCount the events of the period it is compared with
     * @param otherExposure its length, positive
     * @param confidence the level of the interval
     * @throws UndefinedException if neither period has an event
     */
    public static Estimate rateRatio(
            long count, double exposure, long otherCount, double otherExposure, Confidence confidence) {
        double lengths = Require.positive("An exposure", otherExposure) / Require.positive("An exposure", exposure);
        if (Require.nonNegative("A count", (double) count) + Require.nonNegative("A count", (double) otherCount) == 0) {
            throw new UndefinedException("neither period has a claim");
        }
        return new Estimate(
                        (double) count / otherCount,
                        lowestOdds(count, otherCount, confidence),
                        1 / lowestOdds(otherCount, count, confidence))
                .times(lengths);
    }

    private static double lowestOdds(long count, long otherCount, Confidence confidence) {
        if (count == 0) {
            return 0;
        }
        double share = new BetaDistribution(null, (double) count, otherCount + 1.0, 1e-14)
                .inverseCumulativeProbability(confidence.tailProbability());
        return share / (1 - share);
    }

    /** The law with the rate and the scatter each moved by so many standard errors. */
    Frequency at(double rateScore, double scatterScore) {
        double contagion = scatter == null ? 0 : scatter.contagionPerUnit(scatterScore);
        double relativeError = Math.sqrt(1.0 / claims + contagion / years);
        return new Frequency(
                claims / years * Math.exp(Math.min(50, Math.max(-50, rateScore * relativeError))), contagion);
    }
}
