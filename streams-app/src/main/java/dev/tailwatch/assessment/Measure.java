package dev.tailwatch.assessment;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A figure with its interval, or the reason there is none. A null bound beside a value is unbounded, unless the reason
 * says why there is no interval.
 *
 * @param infinite the quantity is infinite, so rules treat it as above every limit
 * @param numericalLower a bound from the numerical method alone, apart from the statistical interval
 */
public record Measure(
        @Nullable Double value,
        @Nullable Double lower,
        @Nullable Double upper,
        @Nullable String reason,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean infinite,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double numericalLower,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double numericalUpper) {

    public static Measure of(Estimate estimate) {
        if (estimate.value() == Double.POSITIVE_INFINITY) {
            return infinite("infinite for a tail this heavy", estimate.lower());
        }
        return new Measure(
                finite(estimate.value()), bound(estimate.lower()), bound(estimate.upper()), null, false, null, null);
    }

    /** A count or other figure known without error, which is its own bounds. */
    public static Measure exact(double value) {
        return of(Estimate.exact(value));
    }

    public static Measure withoutInterval(double value, String reason) {
        return new Measure(finite(value), null, null, reason, false, null, null);
    }

    public static Measure undefined(String reason) {
        return new Measure(null, null, null, reason, false, null, null);
    }

    /** The figure, or the reason why the claims cannot support it. */
    public static Measure orReason(Supplier<Measure> figure) {
        try {
            return figure.get();
        } catch (UndefinedException e) {
            return undefined(e.reason());
        }
    }

    /** An infinite estimate, with the lower end of its interval, which may be infinite too. */
    public static Measure infinite(String reason, double lower) {
        return new Measure(null, bound(lower), null, reason, true, null, null);
    }

    /** The same figure with one more remark on how it was found. */
    public Measure because(String remark) {
        return new Measure(
                value,
                lower,
                upper,
                reason == null ? remark : reason + "; " + remark,
                infinite,
                numericalLower,
                numericalUpper);
    }

    /** The figure with nothing above a ceiling, and a remark if that cuts it or its interval. */
    public Measure atMost(double ceiling, String remark) {
        if (value == null || (upper != null && upper <= ceiling) || Double.isInfinite(ceiling)) {
            return this;
        }
        Double least = lower == null ? null : Math.min(lower, ceiling);
        return new Measure(Math.min(value, ceiling), least, ceiling, reason, false, null, null).because(remark);
    }

    public Measure withNumericalBounds(double low, double high) {
        return new Measure(value, lower, upper, reason, infinite, bound(low), bound(high));
    }

    private static double finite(double value) {
        if (!Double.isFinite(value)) {
            throw new UndefinedException("the calculation has no numerical answer for these claims");
        }
        return value;
    }

    private static @Nullable Double bound(double end) {
        return Double.isFinite(end) ? end : null;
    }
}
