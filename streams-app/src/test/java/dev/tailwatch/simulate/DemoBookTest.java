package dev.tailwatch.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.Analyzed;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.report.Standing;
import dev.tailwatch.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoBookTest {
    private static final int YEARS = 40_000;

    /** The 99.5% year of each line, and of property after its treaties, at the prices and exposure that follow the history. */
    private static final Map<String, Double> TRUE_VAR = new HashMap<>();

    @BeforeAll
    static void simulateTheComingYear() {
        DemoLine.ALL.forEach(line -> TRUE_VAR.put(line.name(), trueVar(line, false)));
        TRUE_VAR.put("net", trueVar(DemoLine.PROPERTY, true));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2027-01-01", "2028-02-29", "2029-08-31"})
    void aSoundInsurerIsPushedPastItsLimitsByTheStormWhateverTheDate(LocalDate today) {
        DemoBook book = new DemoBook(today);
        Settings settings = Settings.parse(book.settings());
        List<Claim> claims = new ArrayList<>(book.history());
        IntStream.range(0, DemoBook.STORM_DAY).forEach(day -> claims.addAll(book.liveDay(day)));
        Map<String, Assessment> before = Analyzed.of(claims, settings, today);
        IntStream.range(DemoBook.STORM_DAY, DemoBook.LIVE_DAYS).forEach(day -> claims.addAll(book.liveDay(day)));
        Map<String, Assessment> after = Analyzed.of(claims, settings, today);

        assertThat(before).containsOnlyKeys("property", "motor", "liability", "marine", "company");
        before.forEach((name, assessment) -> {
            assertThat(Standing.of(assessment, settings.of(name).rules()).state())
                    .as(name)
                    .isEqualTo(Standing.State.OK);
            assertThat(after.get(name).doubts())
                    .as(name)
                    .extracting(Assessment.Doubt::code)
                    .isEqualTo(name.equals("company") ? List.of("funds_spent") : List.of());
            assertThat(Standing.of(after.get(name), settings.of(name).rules()).state())
                    .as(name)
                    .isEqualTo(Map.of("property", Standing.State.PAST, "company", Standing.State.UNKNOWN)
                            .getOrDefault(name, Standing.State.OK));
        });
        Percentage near = Percentage.withPercentage(10);
        for (DemoLine line : DemoLine.ALL) {
            assertThat(value(before, line.name(), "annual_var_99.5"))
                    .as(line.name())
                    .isCloseTo(TRUE_VAR.get(line.name()), near);
            assertThat(value(before, line.name(), "tail_fit_statistic"))
                    .as(line.name())
                    .isLessThan(2.5);
            assertThat(value(after, line.name(), "tail_fit_statistic"))
                    .as(line.name())
                    .isLessThan(2.5);
        }
        assertThat(value(before, "property", "net_annual_var_99.5")).isCloseTo(TRUE_VAR.get("net"), near);

        // The storm costs 28m, of which 22m falls in a layer whose limit is 60m. The insurer keeps over 8m.
        assertThat(value(before, "property", "treaty_erosion_cat")).isZero();
        assertThat(value(after, "property", "treaty_erosion_cat")).isCloseTo(22.0 / 60, within(0.02));
        assertThat(value(before, "property", "net_surplus") - value(after, "property", "net_surplus"))
                .isGreaterThan(7e6);
        assertThat(after.get("property").measures().get("net_ruin_1y").lower()).isGreaterThan(0.01);
        assertThat(value(after, "property", "gpd_shape"))
                .isCloseTo(value(before, "property", "gpd_shape"), within(0.03));
        assertThat(after.get("property").notes()).noneMatch(note -> note.contains("is in ruin"));
    }

    private static double value(Map<String, Assessment> assessments, String portfolio, String measure) {
        return assessments.get(portfolio).measures().get(measure).value();
    }

    /** The largest hundredth of the claims and the storms are drawn one by one, and the rest as one normal total. */
    private static double trueVar(DemoLine line, boolean net) {
        double ahead = 0.5 - (DemoBook.LIVE_DAYS - DemoBook.STORM_DAY) / 365.25;
        double prices = line.prices(ahead);
        double rate = line.claimsAYear() * line.exposure(ahead);
        double[] body = IntStream.range(0, 9_900)
                .mapToDouble(i -> prices * line.law().quantile((i + 0.5) / 1e4))
                .toArray();
        double mean = rate * Arrays.stream(body).sum() / 1e4;
        double deviation = Math.sqrt(rate * Arrays.stream(body).map(x -> x * x).sum() / 1e4);
        SplittableRandom random = new SplittableRandom(1);
        double[] totals = new double[YEARS];
        for (int year = 0; year < YEARS; year++) {
            totals[year] = mean + deviation * random.nextGaussian();
            for (double time = random.nextExponential(); time < rate / 100; time += random.nextExponential()) {
                double claim = prices * line.law().quantile(random.nextDouble(0.99, 1));
                totals[year] += claim - (net ? layer(claim, 5e5, 9.5e6) : 0);
            }
            if (line.equals(DemoLine.PROPERTY)) {
                totals[year] += storms(random, prices * line.exposure(ahead), net);
            }
        }
        Arrays.sort(totals);
        return totals[YEARS * 995 / 1000];
    }

    private static double storms(SplittableRandom random, double factor, boolean net) {
        double gross = 0;
        double inLayer = 0;
        for (DemoBook.Catastrophe event : DemoBook.CATASTROPHES) {
            for (double time = random.nextExponential(); time < event.rate(); time += random.nextExponential()) {
                gross += factor * event.loss();
                inLayer += layer(factor * event.loss(), 6e6, 30e6);
            }
        }
        return net ? gross - 0.9 * Math.min(inLayer, 60e6) + 1.2e6 * Math.min(inLayer / 30e6, 1) : gross;
    }

    private static double layer(double loss, double retention, double cover) {
        return Math.min(Math.max(loss - retention, 0), cover);
    }
}
