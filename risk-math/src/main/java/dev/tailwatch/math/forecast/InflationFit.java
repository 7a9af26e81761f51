package dev.tailwatch.math.forecast;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Steady inflation estimated from claims: the line through each period's mean log amount, weighted by its count.
 *
 * <p>The error comes from the scatter about the line. A fixed deductible or reporting floor hides inflation from this
 * fit, and periods that are still developing pass for deflation, so leave those out.
 */
public final class InflationFit {

    private static final double STEEPEST = Math.log(1000);

    private final double slope;
    private final double slopeError;
    private final double meanTime;
    private final int freedom;

    private InflationFit(double slope, double slopeError, double meanTime, int freedom) {
        this.slope = slope;
        this.slopeError = slopeError;
        this.meanTime = meanTime;
        this.freedom = freedom;
    }

    /**
     * {@return the fit}
     *
     * @param times the middle of each period, as a decimal year
     * @param counts the claims of each; periods without any are passed over
     * @param meanLogs the mean of the logarithms of their amounts
     * @throws UndefinedException unless three periods have claims, or if the line is too steep to be one of prices
     */
    public static InflationFit of(double[] times, long[] counts, double[] meanLogs) {
        Check.sameLength("times", times.length, "counts", counts.length);
        Check.sameLength("times", times.length, "means", meanLogs.length);
        int periods = 0;
        double claims = 0;
        double meanTime = 0;
        double meanLog = 0;
        double timeSquares = 0;
        double products = 0;
        double logSquares = 0;
        for (int t = 0; t < times.length; t++) {
            Check.that(counts[t] >= 0, "A count is zero or more", counts[t]);
            if (counts[t] > 0) {
                Check.that(Double.isFinite(times[t]), "A time is finite", times[t]);
                Check.that(Double.isFinite(meanLogs[t]), "A mean logarithm is finite", meanLogs[t]);
                double timeGap = times[t] - meanTime;
                double logGap = meanLogs[t] - meanLog;
                double share = counts[t] / (claims + counts[t]);
                timeSquares += claims * share * timeGap * timeGap;
                products += claims * share * timeGap * logGap;
                logSquares += claims * share * logGap * logGap;
                meanTime += share * timeGap;
                meanLog += share * logGap;
                claims += counts[t];
                periods++;
            }
        }
        if (periods < 3 || timeSquares == 0) {
            throw new UndefinedException("estimating inflation needs claims in 3 different periods");
        }
        double slope = products / timeSquares;
        if (!(Math.abs(slope) <= STEEPEST)) {
            throw new UndefinedException(
                    "the amounts change at a pace of over a thousandfold a year, which is no inflation");
        }
        double scatter = Math.max(0, logSquares - slope * products) / (periods - 2);
        return new InflationFit(slope, Math.sqrt(scatter / timeSquares), meanTime, periods - 2);
    }

    /** {@return the index at the estimated rate} */
    public PriceIndex index() {
        return PriceIndex.ofRate(Math.expm1(slope));
    }

    /**
     * {@return the growth of amounts in a year, such as 0.05, with Student's interval}
     *
     * @param confidence the level of the interval
     */
    public Estimate rate(Confidence confidence) {
        double reach = slopeError
                * new TDistribution(null, freedom).inverseCumulativeProbability(1 - confidence.tailProbability());
        return new Estimate(Math.expm1(slope), Math.expm1(slope - reach), Math.expm1(slope + reach));
    }

    /**
     * {@return the standard error of the logarithm of amounts brought to a time}
     *
     * @param target the time, as a decimal year
     * @see dev.tailwatch.math.loss.LossFit#withLevelError
     */
    public double logDeviation(double target) {
        return slopeError * Math.abs(target - meanTime);
    }

    /**
     * {@return 1 with the interval of that error, by which to {@linkplain Estimate#times(Estimate) multiply} an amount}
     *
     * @param target the time, as a decimal year
     * @param confidence the level of the interval
     */
    public Estimate level(double target, Confidence confidence) {
        double reach = Math.exp(confidence.z() * logDeviation(target));
        return new Estimate(1, 1 / reach, reach);
    }
}
