package dev.tailwatch.math.loss;

import dev.tailwatch.math.UndefinedException;

/**
 * A year's total S = X₁ + … + X_N of independent claims, the collective model of risk theory.
 *
 * <pre>{@code
 * CompoundLoss year = new CompoundLoss(Frequency.poisson(200), Severity.lomax(2, 1));
 * double capital = year.tailRisk(0.995).valueAtRisk();
 * }</pre>
 *
 * @param frequency the law of N
 * @param severity the law of each X
 */
public record CompoundLoss(Frequency frequency, Severity severity) {

    private static final int CELLS = 1024;
    private static final int MOST_GRIDS = 12;

    /** {@return E S = λ·E X} */
    public double mean() {
        return frequency.mean() * severity.mean();
    }

    /** {@return var S = λ·E X² + (E S)²/r} */
    public double variance() {
        return variance(Double.POSITIVE_INFINITY);
    }

    /**
     * {@return value at risk and expected shortfall, by a tilted Fourier transform on a lattice fitted to the level}
     *
     * <p>The cost does not grow with the number of claims, and an infinite mean is allowed.
     *
     * @param level the probability of not exceeding the value at risk, such as 0.995
     * @throws UndefinedException if the quantile is beyond the range of the arithmetic
     */
    public TailRisk tailRisk(double level) {
        double tail = Require.tailOf(level);
        if (Math.exp(frequency.cumulant(-frequency.mean() * severity.survival(0))) >= level) {
            return new TailRisk(0, mean() / tail, 0);
        }
        Outline outline = outline(tail);
        // The left tail is lighter than a normal one, so nothing lies eight deviations down.
        double start = Math.max(0, outline.centre - 8 * outline.spread);
        double step = (outline.centre + outline.largeClaim + 4 * outline.spread - start) / (0.65 * CELLS);
        for (int grid = 0; grid < MOST_GRIDS && step > 0 && Double.isFinite(step); grid++) {
            LossDistribution total = LossDistribution.covering(this, start, step, CELLS);
            if (total.reaches(level)) {
                double quantile = total.interpolatedQuantile(level);
                return new TailRisk(quantile, Math.max(quantile, total.expectedShortfall(level)), step);
            }
            step *= 2;
        }
        throw new UndefinedException("the year's total is too extreme at this level to compute");
    }

    /** A closed-form sketch of the value at risk: the larger of one big claim and the noise of the rest, smoothed. */
    double roughValueAtRisk(double level) {
        Outline outline = outline(1 - level);
        double noise = normalQuantile(level) * outline.spread;
        double larger = Math.max(noise, outline.largeClaim);
        if (larger == 0 || Double.isInfinite(outline.largeClaim)) {
            return outline.largeClaim;
        }
        double ratio = Math.min(noise, outline.largeClaim) / larger;
        return outline.centre + larger * Math.cbrt(1 + ratio * ratio * ratio);
    }

    /** The sketch of the value at risk, plus what the claims beyond it add to the shortfall. */
    double roughShortfall(double level) {
        double largeClaim = severity.inverseSurvival((1 - level) / frequency.mean());
        return roughValueAtRisk(level)
                + frequency.mean() * severity.layerMean(largeClaim, Double.POSITIVE_INFINITY) / (1 - level);
    }

    /** Tukey's approximation, not below 0. */
    private static double normalQuantile(double level) {
        return Math.max(0, 4.91 * (Math.pow(level, 0.14) - Math.pow(1 - level, 0.14)));
    }

    private Outline outline(double tail) {
        double largeClaim = severity.inverseSurvival(tail / frequency.mean());
        return new Outline(
                largeClaim, frequency.mean() * severity.layerMean(0, largeClaim), Math.sqrt(variance(largeClaim)));
    }

    private double variance(double cap) {
        double poisson = frequency.mean() * severity.layerSecondMoment(0, cap);
        if (frequency.contagion() == 0) {
            return poisson;
        }
        double mean = frequency.mean() * severity.layerMean(0, cap);
        return poisson + mean * mean * frequency.contagion();
    }

    /** The claim exceeded as rarely as the level, and the mean and deviation of the total of claims capped there. */
    private record Outline(double largeClaim, double centre, double spread) {}
}
