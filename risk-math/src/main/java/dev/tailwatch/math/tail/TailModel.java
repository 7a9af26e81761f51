package dev.tailwatch.math.tail;

/**
 * A generalised Pareto tail: P(X &gt; x) = ζ(1 + γ(x − u)/σ)<sup>−1/γ</sup> for x ≥ u (Pickands 1975).
 *
 * <p>A positive shape is a power-law tail, zero an exponential one, and a negative shape ends at u − σ/γ. A quantity
 * that does not exist is positive infinity.
 *
 * @param threshold u, where the tail starts
 * @param exceedanceProbability ζ, the chance that a claim is above u
 * @param shape γ, the extreme value index
 * @param scale σ, in the unit of the claims
 */
public record TailModel(double threshold, double exceedanceProbability, double shape, double scale) {

    /**
     * Checks the parameters.
     *
     * @param threshold finite
     * @param exceedanceProbability above 0 and at most 1
     * @param shape finite
     * @param scale positive and finite
     */
    public TailModel {
        if (!(Double.isFinite(threshold) && Double.isFinite(shape))) {
            throw new IllegalArgumentException(
                    "Threshold and shape must be finite, not " + threshold + " and " + shape);
        }
        if (!(scale > 0 && Double.isFinite(scale))) {
            throw new IllegalArgumentException("The scale must be positive and finite, not " + scale);
        }
        requireProbability(exceedanceProbability);
    }

    /**
     * {@return the chance that a claim is above an amount; 0 beyond the endpoint}
     *
     * @param amount at least the threshold
     */
    public double survival(double amount) {
        return exceedanceProbability * Math.exp(-cumulativeHazard(amount));
    }

    /**
     * {@return the value at risk, u + σ((ζ/p)<sup>γ</sup> − 1)/γ}
     *
     * <p>For p above ζ the formula continues below the threshold, where the model says nothing about the claims. That
     * keeps an interval smooth when ζ is uncertain; take point estimates there from the data.
     *
     * @param tailProbability p, the chance of a larger claim: 0.005 for the 99.5% level
     */
    public double quantile(double tailProbability) {
        requireProbability(tailProbability);
        return amountAtHazard(Math.log(exceedanceProbability / tailProbability));
    }

    /**
     * {@return the expected shortfall, the mean claim beyond the quantile: (VaR + σ − γu)/(1 − γ); infinite for γ ≥ 1}
     *
     * @param tailProbability as for {@link #quantile}
     */
    public double shortfall(double tailProbability) {
        double excess = quantile(tailProbability) - threshold;
        return shape >= 1 ? Double.POSITIVE_INFINITY : threshold + (excess + scale) / (1 - shape);
    }

    /**
     * {@return the mean of X − v over claims above v: (σ + γ(v − u))/(1 − γ); infinite for γ ≥ 1}
     *
     * @param amount v, at least the threshold
     */
    public double meanExcess(double amount) {
        requireInTail(amount);
        return shape >= 1 ? Double.POSITIVE_INFINITY : Math.max(0, scale + shape * (amount - threshold)) / (1 - shape);
    }

    /**
     * {@return the integral of {@link #survival} between two amounts; infinite when unlimited with γ ≥ 1}
     *
     * <p>This is the net premium per claim of the excess-of-loss layer with retention {@code from} and cover {@code to
     * - from}. With B(x) = 1 + γ(x − u)/σ it is ζσ(B(from)<sup>1−1/γ</sup> − B(to)<sup>1−1/γ</sup>)/(1 − γ).
     *
     * @param from at least the threshold
     * @param to at least {@code from}; may be infinite
     */
    public double survivalIntegral(double from, double to) {
        if (!(to >= from)) {
            throw new IllegalArgumentException("A layer cannot run from " + from + " down to " + to);
        }
        double start = cumulativeHazard(from);
        if (start == Double.POSITIVE_INFINITY) {
            return 0;
        }
        // Measured from the retention, so that a thin layer far out keeps its digits.
        double localScale = scale + shape * (from - threshold);
        if (!(localScale > 0)) {
            return 0;
        }
        double width = hazard((to - from) / localScale);
        return exceedanceProbability * Math.exp(-start) * localScale * growth(shape - 1, width);
    }

    /** {@return the largest possible claim, u − σ/γ; infinite for γ ≥ 0} */
    public double endpoint() {
        return shape < 0 ? threshold - scale / shape : Double.POSITIVE_INFINITY;
    }

    /** −ln P(X > amount | X > u), which is standard exponential under the model. */
    double cumulativeHazard(double amount) {
        requireInTail(amount);
        return hazard((amount - threshold) / scale);
    }

    /** The inverse of {@link #cumulativeHazard}. */
    double amountAtHazard(double hazard) {
        return threshold + scale * growth(shape, hazard);
    }

    private double hazard(double scaledExcess) {
        if (shape == 0) {
            return scaledExcess;
        }
        return shape * scaledExcess <= -1 ? Double.POSITIVE_INFINITY : Math.log1p(shape * scaledExcess) / shape;
    }

    /** (e^(rate·x) − 1)/rate, with its limit at rate 0. */
    private static double growth(double rate, double x) {
        return rate == 0 ? x : Math.expm1(rate * x) / rate;
    }

    private void requireInTail(double amount) {
        if (!(amount >= threshold)) {
            throw new IllegalArgumentException("The tail starts at " + threshold + " and does not describe " + amount);
        }
    }

    static void requireProbability(double probability) {
        if (!(probability > 0 && probability <= 1)) {
            throw new IllegalArgumentException("A tail probability is above 0 and at most 1, not " + probability);
        }
    }
}
