package dev.tailwatch.math;

/**
 * A figure with its confidence interval. An infinite bound means unbounded; nothing here is ever NaN.
 *
 * @param value the point estimate, which is infinite where the quantity is, such as shortfall at shape 1 or more
 * @param lower the lower end of the interval
 * @param upper the upper end of the interval
 */
public record Estimate(double value, double lower, double upper) {

    /**
     * Checks the numbers.
     *
     * @param value not NaN
     * @param lower not NaN
     * @param upper not NaN
     * @throws UndefinedException if one of them is NaN
     */
    public Estimate {
        if (Double.isNaN(value) || Double.isNaN(lower) || Double.isNaN(upper)) {
            throw new UndefinedException("the calculation has no numerical answer for these claims");
        }
    }

    /**
     * {@return a figure known without error, such as a count}
     *
     * @param value the figure
     */
    public static Estimate exact(double value) {
        return new Estimate(value, value, value);
    }

    /**
     * {@return this estimate in another unit}
     *
     * @param factor a positive multiplier
     */
    public Estimate times(double factor) {
        return new Estimate(value * factor, lower * factor, upper * factor);
    }

    /**
     * {@return the product with an independent estimate, neither being negative} On each side the errors of the
     * logarithms add in quadrature, which keeps the skew of both intervals.
     *
     * @param other positive and finite, at the same confidence level
     */
    public Estimate times(Estimate other) {
        return new Estimate(
                value * other.value,
                productEnd(lower, other, other.lower, -1),
                productEnd(upper, other, other.upper, 1));
    }

    private double productEnd(double end, Estimate other, double otherEnd, int side) {
        if (value == 0 || Double.isInfinite(value)) {
            return end * other.value;
        }
        return value
                * other.value
                * Math.exp(side * Math.hypot(Math.log(end / value), Math.log(otherEnd / other.value)));
    }

    /**
     * {@return this estimate with a further, independent error added in quadrature on each side}
     *
     * @param reach the half-width of that error's interval, at the same confidence level
     */
    public Estimate widenedBy(double reach) {
        return Double.isInfinite(value)
                ? this
                : new Estimate(
                        value, value - Math.hypot(value - lower, reach), value + Math.hypot(upper - value, reach));
    }

    /**
     * {@return another point estimate with this interval, stretched if need be to hold it}
     *
     * @param other the point estimate
     */
    public Estimate around(double other) {
        return new Estimate(other, Math.min(lower, other), Math.max(upper, other));
    }

    /**
     * {@return whether the interval holds a number, ends included}
     *
     * @param candidate the number
     */
    public boolean covers(double candidate) {
        return lower <= candidate && candidate <= upper;
    }
}
