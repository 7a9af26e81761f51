package dev.tailwatch.math.trend;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/**
 * Yearly losses that are Fréchet with a geometric trend: year i, counted from 1, has F(x) = exp(−g^(i−1)(Ax)^(−α))
 * (Pfeifer 1997; Kukush, Chernikov and Pfeifer). A trend g below 1 is a falling one.
 *
 * <p>The fit is by maximum likelihood. Intervals come from pivots, simulated with a fixed seed once for each length of
 * series, so they hold their level from 10 years on. Beyond a level of 99.99% they are unbounded.
 */
public final class FrechetTrend {

    private static final int LEAST_YEARS = 10;

    private final double[] logs;
    private final LogLine line;

    /**
     * The three numbers of the model.
     *
     * @param inverseScale A, in the reciprocal of the unit of money
     * @param alpha α, the reciprocal of the tail index
     * @param trend g
     */
    public record Parameters(double inverseScale, double alpha, double trend) {}

    private FrechetTrend(double[] logs) {
        this.logs = logs;
        this.line = LogLine.maximumLikelihood(logs, true, LogLine.Noise.GUMBEL);
    }

    /**
     * {@return the fit}
     *
     * @param losses one loss for each year, in time order
     * @throws UndefinedException with fewer than 10 years, a loss of 0 or less, or losses exactly on a trend line
     */
    public static FrechetTrend of(double... losses) {
        return new FrechetTrend(logsOf(losses));
    }

    static double[] logsOf(double[] losses) {
        requireEnoughYears(losses);
        if (Arrays.stream(losses).anyMatch(loss -> loss <= 0)) {
            throw new UndefinedException("the model needs a positive loss in every year");
        }
        return Arrays.stream(losses).map(Math::log).toArray();
    }

    static void requireEnoughYears(double[] losses) {
        for (double loss : losses) {
            if (!Double.isFinite(loss)) {
                throw new IllegalArgumentException("A yearly loss must be finite, not " + loss);
            }
        }
        if (losses.length < LEAST_YEARS) {
            throw new UndefinedException("a trend needs " + LEAST_YEARS + " complete years, and has " + losses.length);
        }
    }

    /** {@return the number of years fitted} */
    public int years() {
        return logs.length;
    }

    /** {@return the maximum-likelihood estimates} */
    public Parameters parameters() {
        return new Parameters(Math.exp(-line.intercept()), 1 / line.spread(), Math.exp(logTrend()));
    }

    /**
     * {@return α}
     *
     * @param confidence the level of the interval
     */
    public Estimate alpha(Confidence confidence) {
        return onLogScale(-Math.log(line.spread()), confidence, p -> Math.log(p.spread() / line.spread()), Math::exp);
    }

    /**
     * {@return g, where 1 means no trend}
     *
     * @param confidence the level of the interval
     */
    public Estimate trend(Confidence confidence) {
        return onLogScale(logTrend(), confidence, p -> logTrend() * p.spread() - p.slope(), Math::exp);
    }

    /**
     * {@return g^(1/α) − 1, the growth of losses in money: 0.05 is 5% a year}
     *
     * @param confidence the level of the interval
     */
    public Estimate yearlyGrowth(Confidence confidence) {
        return onLogScale(
                line.slope(), confidence, p -> line.slope() - line.spread() * p.slope() / p.spread(), Math::expm1);
    }

    /** {@return exp(αm), the trend if losses grow by the slope m of the least-squares line of ln X} */
    public double leastSquaresTrend() {
        return Math.exp(LogLine.leastSquares(logs, true).slope() / line.spread());
    }

    /**
     * {@return a quantile of one year's loss, g^((j−1)/α)(−ln q)^(−1/α)/A} The median is the forecast, and q = 1 − 1/T
     * gives the probable maximum loss for a return period of T years.
     *
     * @param year j, counted from 1; it may lie beyond the data
     * @param probability q, strictly between 0 and 1
     */
    public double quantile(int year, double probability) {
        return Math.exp(line.at(year - 1) + line.spread() * reduced(probability));
    }

    /**
     * {@return {@link #quantile(int, double)} with its interval}
     *
     * @param year j, counted from 1
     * @param probability q
     * @param confidence the level of the interval
     */
    public Estimate quantile(int year, double probability, Confidence confidence) {
        double reduced = reduced(probability);
        double centre = line.at(year - 1);
        return onLogScale(
                centre + line.spread() * reduced,
                confidence,
                p -> centre + line.spread() * (reduced - p.at(year - 1)) / p.spread(),
                Math::exp);
    }

    /**
     * {@return every loss as it would have been in one year, X(i)·g^((j−i)/α)}
     *
     * @param year j, counted from 1
     */
    public double[] detrendedTo(int year) {
        return IntStream.range(0, years())
                .mapToDouble(i -> Math.exp(logs[i] + line.slope() * (year - 1 - i)))
                .toArray();
    }

    /** {@return the log-likelihood at the fit, in the unit of the losses} */
    public double logLikelihood() {
        return logLikelihood(line);
    }

    /**
     * {@return the log-likelihood of other parameters}
     *
     * @param candidate the parameters
     */
    public double logLikelihood(Parameters candidate) {
        return logLikelihood(new LogLine(
                -Math.log(candidate.inverseScale()),
                Math.log(candidate.trend()) / candidate.alpha(),
                1 / candidate.alpha()));
    }

    /** {@return twice the gain in log-likelihood over g = 1, which is near χ²(1) if there is no trend} */
    public double noTrendDeviance() {
        return 2 * (logLikelihood() - logLikelihood(LogLine.maximumLikelihood(logs, false, LogLine.Noise.GUMBEL)));
    }

    /**
     * {@return whether parameters lie in the joint confidence region, a deviance up to (1 + 2/n) times the χ²(3)
     * quantile}
     *
     * @param candidate the parameters
     * @param confidence the level of the region
     */
    public boolean regionContains(Parameters candidate, Confidence confidence) {
        double cutOff = new ChiSquaredDistribution(null, 3).inverseCumulativeProbability(confidence.level());
        return 2 * (logLikelihood() - logLikelihood(candidate)) <= cutOff * (1 + 2.0 / years());
    }

    private double logLikelihood(LogLine candidate) {
        return candidate.logLikelihood(logs, LogLine.Noise.GUMBEL);
    }

    private static double reduced(double probability) {
        if (!(probability > 0 && probability < 1)) {
            throw new IllegalArgumentException("A probability lies between 0 and 1, not " + probability);
        }
        return -Math.log(-Math.log(probability));
    }

    private double logTrend() {
        return line.slope() / line.spread();
    }

    private Estimate onLogScale(
            double value, Confidence confidence, ToDoubleFunction<LogLine> pivot, DoubleUnaryOperator back) {
        Estimate log = Pivots.interval(value, years(), confidence, pivot);
        double estimate = back.applyAsDouble(value);
        if (Double.isInfinite(estimate)) {
            throw new UndefinedException("the trend is too steep for its scatter to give a finite figure");
        }
        return new Estimate(estimate, back.applyAsDouble(log.lower()), back.applyAsDouble(log.upper()));
    }
}
