package dev.tailwatch.assessment;

import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.SharedData;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Another unit of money rescales amounts, and changes no shape or probability, in the whole assessment. */
class UnitOfMoneyTest {
    private static final Pattern AMOUNT = Pattern.compile(
            "gpd_scale|.*endpoint|.*_(var|es)_.*|.*return_level_.*|.*premium_.*|pml_.*|yearly_forecast");
    private static final Pattern PER_AMOUNT = Pattern.compile("lundberg_exponent|truncated_exponential_rate");

    private static List<Claim> book(String name) {
        return switch (name) {
            case "danish" -> SharedData.claims("danish_fire.csv");
            case "capped" -> Books.capped(SharedData.claims("danish_fire.csv"), 3, 25, 50, 1000);
            case "bounded" -> drawn(p -> 10 * (1 - Math.pow(p, 0.4)));
            case "rounded" -> drawn(p -> Math.ceil(10 * Math.pow(p, -0.4)) / 10);
            default -> drawn(p -> Math.pow(p, -1.1));
        };
    }

    private static List<Claim> drawn(DoubleUnaryOperator law) {
        return Books.overTenYears(Books.draw(new SplittableRandom(3), 2000, law));
    }

    private static Assessment assess(List<Claim> claims, double unit) {
        SplittableRandom random = new SplittableRandom(4);
        List<Claim> scaled = claims.stream()
                .map(claim -> {
                    double amount = claim.amount() * unit;
                    Double limit = claim.details().limit();
                    double share = random.nextDouble(0.1, 0.9);
                    ClaimDetails details = new ClaimDetails(
                            null,
                            null,
                            null,
                            limit == null ? null : limit * unit,
                            amount * Math.pow(random.nextDouble(0.001, 1), -2),
                            Map.of("a", amount * share, "b", amount * (1 - share)));
                    return new Claim(claim.id(), claim.portfolio(), claim.occurred(), amount, details);
                })
                .toList();
        return Books.assess(
                scaled,
                String.format(
                        Locale.ROOT,
                        "levels: [90, 99.5], capital: %s, premium_per_year: %s, layers: [{name: low, retention: %s,"
                                + " cover: %s}, {name: high, retention: %4$s, cover: %4$s}]",
                        200 * unit,
                        800 * unit,
                        2 * unit,
                        30 * unit));
    }

    @ParameterizedTest
    @ValueSource(strings = {"danish", "capped", "bounded", "rounded", "infinite mean"})
    void aMillionthOrABillionOfTheUnitGivesTheSameAssessment(String name) {
        List<Claim> claims = book(name);
        Assessment plain = assess(claims, 1);
        SoftAssertions.assertSoftly(softly -> Stream.of(1e-6, 1e9).forEach(unit -> {
            Assessment scaled = assess(claims, unit);
            softly.assertThat(scaled.exceedances()).isEqualTo(plain.exceedances());
            softly.assertThat(scaled.notes()).hasSameSizeAs(plain.notes());
            plain.measures().forEach((measure, expected) -> {
                double factor = AMOUNT.matcher(measure).matches()
                        ? unit
                        : PER_AMOUNT.matcher(measure).matches() ? 1 / unit : 1;
                Measure actual = scaled.measures().get(measure);
                String what = measure + " in units of " + unit;
                compare(softly, what, actual.value(), expected.value(), factor);
                compare(softly, "lower " + what, actual.lower(), expected.lower(), factor);
                compare(softly, "upper " + what, actual.upper(), expected.upper(), factor);
            });
        }));
    }

    private static void compare(SoftAssertions softly, String what, Double actual, Double expected, double factor) {
        if (actual == null || expected == null) {
            softly.assertThat(actual).as(what).isEqualTo(expected);
        } else {
            // Inverting the ruin transform multiplies the last bit of a double by e^16, which makes 2e-9.
            double rounding = what.contains("ruin_") ? 2e-9 : 1e-10;
            softly.assertThat(actual / factor)
                    .as(what)
                    .isCloseTo(expected, within(1e-7 * Math.abs(expected) + rounding));
        }
    }
}
