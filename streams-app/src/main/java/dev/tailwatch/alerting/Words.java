package dev.tailwatch.alerting;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Measures and numbers as a risk manager would say them. */
final class Words {
    private static final int DIGITS = 3;
    private static final int MOST_DIGITS = 12;
    private static final String SHARES =
            "ruin_.*|record_probability|joint_exceedance_.*|safety_loading|yearly_growth|credible_loss_ratio";

    private record Name(String pattern, String words) {}

    private static final List<Name> NAMES = List.of(
            new Name("claims_per_year", "the number of claims a year"),
            new Name("dispersion", "the dispersion of claim counts"),
            new Name("hill", "Hill's tail index"),
            new Name("shifted_hill", "the shifted Hill index"),
            new Name("hill_var_(.+)", "the $1% value at risk of one claim by Hill's index"),
            new Name("gev_return_level_(.+)y", "the 1-in-$1-year loss from block maxima"),
            new Name(
                    "premium_(expected_value|standard_deviation|variance|exponential_utility)",
                    "the premium by the $1 principle"),
            new Name("gpd_(shape|scale)", "the $1 of the tail"),
            new Name("claim_var_(.+)", "the $1% value at risk of one claim"),
            new Name("claim_es_(.+)", "the $1% expected shortfall of one claim"),
            new Name("annual_var_(.+)", "the $1% value at risk of a year's claims"),
            new Name("annual_es_(.+)", "the $1% expected shortfall of a year's claims"),
            new Name("return_level_(.+)y", "the 1-in-$1-year loss"),
            new Name("extremal_index_(.+)", "the extremal index by $1"),
            new Name("near_max_count", "the number of claims near the largest"),
            new Name("endpoint", "the largest possible claim"),
            new Name("ruin_1y", "the chance of ruin within a year"),
            new Name("ruin_ultimate", "the chance of eventual ruin"),
            new Name("lundberg_exponent", "the Lundberg exponent"),
            new Name(
                    "recent_exceedance_ratio", "the ratio of the last 90 days' rate of large claims to the usual rate"),
            new Name("layer_premium_(.+)", "the net premium of layer $1"),
            new Name("truncated_premium_(.+)", "the premium of layer $1 allowing for truncation"),
            new Name("truncated_index", "the tail index allowing for truncation"),
            new Name("gev_shape", "the shape of the block maxima"),
            new Name("frechet_trend", "the Fréchet trend"),
            new Name("pml_(.+)y", "the 1-in-$1-year probable maximum loss"),
            new Name("tail_dependence_(.+?)_(.+)", "the tail dependence of $1 and $2"));

    private Words() {}

    static String name(String measure) {
        return NAMES.stream()
                .filter(name -> measure.matches(name.pattern))
                .findFirst()
                .map(name -> measure.replaceFirst("^" + name.pattern + "$", name.words))
                .map(words -> measure.startsWith("premium_") ? words.replace('_', ' ') : words)
                .orElse("the " + measure.replace('_', ' '));
    }

    /** Writes a measure's figures, with digits enough to tell its value from its limit. */
    static DoubleFunction<String> figures(String measure, double value, double limit) {
        boolean share = measure.matches(SHARES);
        double scale = share ? 100 : 1;
        int digits = DIGITS;
        while (digits < MOST_DIGITS
                && value != limit
                && (number(scale * value, digits).equals(number(scale * limit, digits))
                        || !number(scale * limit, digits).equals(number(scale * limit, Math.max(digits, 6))))) {
            digits++;
        }
        int chosen = digits;
        return figure -> number(scale * figure, chosen) + (share && Double.isFinite(figure) ? "%" : "");
    }

    /** Four significant digits, or all before the decimal point, in groups of three. */
    static String number(double value) {
        return number(value, DIGITS + 1);
    }

    private static String number(double value, int digits) {
        if (Double.isInfinite(value)) {
            return "infinity";
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        BigDecimal rounded = exact.round(new MathContext(digits));
        if (value != 0 && Math.abs(value) < 1e-6) {
            return rounded.stripTrailingZeros().toString().toLowerCase(Locale.ROOT);
        }
        rounded = (rounded.scale() < 0 ? exact.setScale(0, RoundingMode.HALF_UP) : rounded).stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    static String duration(double seconds) {
        if (seconds >= 2 * 86_400) {
            return count(seconds / 86_400, "day");
        }
        if (seconds >= 3_600) {
            return count(seconds / 3_600, "hour");
        }
        return seconds >= 60 ? count(seconds / 60, "minute") : count(seconds, "second");
    }

    private static String count(double count, String unit) {
        String number = number(count, 2);
        return number + " " + unit + (number.equals("1") ? "" : "s");
    }
}
