package dev.tailwatch.math.trend;

import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/**
 * Four laws for a detrended yearly loss, each with parameters s and a. They agree on the years seen and can differ
 * tenfold at 1,000 years, which shows how much of a probable maximum loss (PML) is the choice of law.
 */
public enum LossLaw {

    /** PML(T) = s(−ln(1 − 1/T))^(−1/a). */
    FRECHET,

    /** PML(T) = s divided by the 1/T quantile of the gamma law with shape a. */
    INVERSE_GAMMA,

    /** PML(T) = s(T − 1)^(1/a). */
    LOGLOGISTIC,

    /** PML(T) = exp(s + aΦ⁻¹(1 − 1/T)): s and a are the mean and standard deviation of ln X. */
    LOGNORMAL;

    /** Past this shape the series for the gamma functions are slow, and their limits are accurate. */
    private static final double LARGE_SHAPE = 1000;

    /**
     * {@return the loss exceeded once in so many years on average}
     *
     * @param s the first parameter
     * @param a the second parameter, positive
     * @param years the return period T, above 1
     */
    public double probableMaximumLoss(double s, double a, double years) {
        if (!(years > 1)) {
            throw new IllegalArgumentException("A return period is more than 1 year, not " + years);
        }
        return switch (this) {
            case FRECHET -> s * Math.pow(-Math.log1p(-1 / years), -1 / a);
            case INVERSE_GAMMA -> s / gammaQuantile(1 / years, a);
            case LOGLOGISTIC -> s * Math.pow(years - 1, 1 / a);
            case LOGNORMAL -> Math.exp(s - a * normalQuantile(1 / years));
        };
    }

    /**
     * {@return the maximum-likelihood fit}
     *
     * @param losses yearly losses with no trend, such as {@link FrechetTrend#detrendedTo}
     * @throws UndefinedException with fewer than 10 losses, one of 0 or less, or all equal
     */
    public LossLawFit fit(double... losses) {
        double[] logs = FrechetTrend.logsOf(losses);
        return switch (this) {
            case FRECHET -> fitLogs(logs, LogLine.Noise.GUMBEL);
            case INVERSE_GAMMA -> fitInverseGamma(logs);
            case LOGLOGISTIC -> fitLogs(logs, LogLine.Noise.LOGISTIC);
            case LOGNORMAL -> {
                LogLine line = LogLine.leastSquares(logs, false);
                double perLoss = -Math.log(line.spread() * Math.sqrt(2 * Math.PI * Math.E)) - line.intercept();
                yield new LossLawFit(this, line.intercept(), line.spread(), logs.length * perLoss);
            }
        };
    }

    private LossLawFit fitLogs(double[] logs, LogLine.Noise noise) {
        LogLine line = LogLine.maximumLikelihood(logs, false, noise);
        return new LossLawFit(this, Math.exp(line.intercept()), 1 / line.spread(), line.logLikelihood(logs, noise));
    }

    /** 1/X is gamma, whose shape solves ln a − ψ(a) = ln(mean) − mean of logs. */
    private LossLawFit fitInverseGamma(double[] logs) {
        double centre = LogLine.leastSquares(logs, false).intercept();
        // The deviations sum to 0 but for rounding, which taking each out again removes.
        double gap = Math.log1p(Arrays.stream(logs)
                        .map(log -> Math.expm1(centre - log) - (centre - log))
                        .sum()
                / logs.length);
        if (!(gap > 0 && Double.isFinite(gap))) {
            throw new UndefinedException("the inverse gamma law cannot be fitted to these losses");
        }
        boolean large = 0.5 / gap > LARGE_SHAPE;
        double a = large
                ? 0.5 / gap + 1.0 / 6
                : new BrentSolver(1e-12, 1e-14)
                        .solve(200, x -> Math.log(x) - Gamma.digamma(x) - gap, 0.4 / gap, 1.1 / gap);
        double stirling =
                large ? Math.log(a / (2 * Math.PI)) / 2 - 1 / (12 * a) : a * Math.log(a) - a - Gamma.logGamma(a);
        return new LossLawFit(this, a * Math.exp(centre - gap), a, logs.length * (stirling - a * gap - centre));
    }

    private static double gammaQuantile(double probability, double shape) {
        if (shape > LARGE_SHAPE) {
            // Wilson and Hilferty's cube-root approximation.
            return shape * Math.pow(1 - 1 / (9 * shape) + normalQuantile(probability) / (3 * Math.sqrt(shape)), 3);
        }
        // Solved for the logarithm: at a small shape the quantile is far below any absolute tolerance.
        double lowest = (Math.log(probability) + Gamma.logGamma(shape + 1)) / shape - 1;
        if (lowest < -700) {
            return 0;
        }
        return Math.exp(new BrentSolver(1e-12, 1e-12, 0)
                .solve(
                        500,
                        log -> Gamma.regularizedGammaP(shape, Math.exp(log)) - probability,
                        lowest,
                        Math.log(2 * shape + 100)));
    }

    private static double normalQuantile(double probability) {
        return -Math.sqrt(2) * Erf.erfcInv(2 * probability);
    }
}
