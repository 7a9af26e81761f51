package dev.tailwatch.math.maxima;

/**
 * The generalised extreme value law, G(x) = exp(−(1 + γ(x − μ)/σ)^(−1/γ)), with the Gumbel law as its limit at γ = 0.
 *
 * @param location μ
 * @param scale σ, positive
 * @param shape γ: positive for a heavy tail, negative for one with an upper end
 */
public record Gev(double location, double scale, double shape) {

    /**
     * Checks the parameters.
     *
     * @param location finite
     * @param scale positive and finite
     * @param shape finite
     */
    public Gev {
        if (!(scale > 0 && Double.isFinite(location + scale + shape))) {
            throw new IllegalArgumentException("A GEV law needs finite parameters and a positive scale, not " + location
                    + ", " + scale + ", " + shape);
        }
    }

    /**
     * {@return 1 − G(x), the probability that a block's maximum exceeds an amount}
     *
     * @param amount x
     */
    public double exceedance(double amount) {
        return -Math.expm1(-Math.exp(-reduced(amount)));
    }

    /**
     * {@return the amount exceeded once in so many blocks on average, μ + (σ/γ)((−ln(1 − 1/T))^(−γ) − 1)}
     *
     * @param blocks the return period T, above 1
     */
    public double returnLevel(double blocks) {
        double reduced = reducedLevel(blocks);
        return location + scale * (shape == 0 ? reduced : Math.expm1(shape * reduced) / shape);
    }

    /**
     * {@return the logarithm of the density, which is −∞ outside the support}
     *
     * @param amount x
     */
    public double logDensity(double amount) {
        double reduced = reduced(amount);
        return Double.isInfinite(reduced)
                ? Double.NEGATIVE_INFINITY
                : -Math.log(scale) - (1 + shape) * reduced - Math.exp(-reduced);
    }

    /** The amount on the standard Gumbel scale. */
    private double reduced(double amount) {
        double z = (amount - location) / scale;
        return shape == 0 ? z : Math.log1p(Math.max(-1, shape * z)) / shape;
    }

    static double reducedLevel(double blocks) {
        if (!(blocks > 1)) {
            throw new IllegalArgumentException("A return period is more than 1 block, not " + blocks);
        }
        return -Math.log(-Math.log1p(-1 / blocks));
    }
}
