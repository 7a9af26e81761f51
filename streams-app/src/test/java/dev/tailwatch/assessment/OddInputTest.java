package dev.tailwatch.assessment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.alerting.AlertCycle;
import dev.tailwatch.assessment.AnyClaimsTest.Law;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.refit.Refit;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/**
 * Odd but legal books under odd but legal settings, through all that a refit does. Nothing may throw, and nothing may
 * have been caught either.
 */
class OddInputTest {
    private static final LocalDate TODAY = LocalDate.of(2025, 1, 1);

    /** The choices for each key. U stands for the size of a small claim. */
    private static final List<List<String>> KEYS = Stream.of(
                    "window: 1 day | 40 days | 1 month | 13 months | 3 years | 100 years",
                    "clock: wall",
                    "observed_from: 1800-01-01 | 2015-07-02 | 2024-12-31 | 2025-01-01 | 2030-01-01",
                    "gaps: [{from: 2020-01-01, to: 2021-12-31}] | [{from: 1800-01-01, to: 9999-12-31}]"
                            + " | [{from: 2024-02-01, to: 2026-01-01}, {from: 2015-01-01, to: 2024-03-01}]",
                    "basis: occurrence",
                    "retention: 2 months | 4 years",
                    "inflation: estimate | estimate | -0.49 | 999% | {2016: 1, 2024: 1000000} | {1900: 100, 1901: 1}",
                    "exposure: {2020: 0} | {2016: 1, 2022: 1000000} | {2023: 5, 2024: 0, 2025: 0} | {2024: 1000, 2025: 0.001}",
                    "mature_after: 1 month | 2 years | 100 years",
                    "development: {12: 1.4, 24: 1} | {0: 1000, 6: 0.01} | {999: 9}",
                    "catastrophes: [{rate: 0.01, loss: 1000U}] | [{rate: 50, loss: 1U}, {rate: 0.000000001, loss: 1000000U}]",
                    "as_recorded: true",
                    "tail: {k: 1} | {k: 25} | {k: 200000} | {threshold: 0.001U} | {threshold: 4U} | {rule: bootstrap} | {rule: beirlant}",
                    "levels: [] | [50] | [99.999]",
                    "return_periods: [] | [1.0001] | [1000000]",
                    "near_extremes: {a: 1U, b: 2U, m: 2} | {m: 100000} | {a: 1000000U} | {tau: 1000}",
                    "capital: 0 | 1U | 500U | 1000000U",
                    "capital_as_of: 1800-01-01 | 2020-06-30 | 2024-12-31 | 9999-12-31",
                    "premium_per_year: 0.001U | 300U | 1000000U",
                    "pricing: {expected_value: 0, variance: 0, exponential_utility: 0} | {exponential_utility: 1000, covariance: -1000000U}",
                    "layers: [{name: all, retention: 0}] | [{name: far, retention: 1000000U, cover: 0.001U}]",
                    "volumes: {2016: 1U, 2017: 1000000U, 2023: 0.001U} | {2020: 1U}",
                    "accept_doubts: [gap, drift, immature]")
            .map(line -> Stream.of(line.substring(line.indexOf(' ') + 1).split(" \\| "))
                    .map(value -> line.substring(0, line.indexOf(' ') + 1) + value)
                    .toList())
            .toList();

    private static final List<String> TREATIES = List.of(
            "{name: xl, kind: per_risk, retention: 3U, cover: 5U, reinstatements: [0, 1], premium: 2U}",
            "{name: xl, kind: per_event, retention: 0.001U}",
            "{name: qs, kind: quota_share, share: 1}, {name: xl, kind: per_event, retention: 1000000U, cover: 1U}",
            "{name: xl, kind: per_risk, retention: 1U, annual_deductible: 9U, annual_limit: 1U, premium: 1000000U},"
                    + " {name: sl, kind: stop_loss, retention: 100U, cover: 50U}");

    private static final String RULES =
            "{name: var, measure: annual_var_99, above: 0}, {name: shape, measure: gpd_shape, below: 0},"
                    + " {name: ruin, measure: ruin_1y, above: 0.005}, {name: big, claim_beyond: 2}, {name: sound, measure: doubts, above: 0}";

    private static final String TREATY_RULES =
            ", {name: notify, treaty: xl, share_of_retention: 0.5}, {name: used, measure: treaty_recovered_xl, above: 0}";

    private record Case(long seed, List<Claim> claims, String settings) {
        @Override
        public String toString() {
            return seed + ": " + claims.size() + " claims such as " + claims.get(0) + ", under " + settings;
        }
    }

    /** The choices of one case. */
    private record Dice(SplittableRandom random) {
        @SafeVarargs
        final <T> T of(T... choices) {
            return choices[random.nextInt(choices.length)];
        }

        <T> T among(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        boolean oneIn(int cases) {
            return random.nextInt(cases) == 0;
        }
    }

    @Provide
    Arbitrary<Case> cases() {
        return Arbitraries.randomValue(random -> oddCase(random.nextLong()));
    }

    static Case oddCase(long seed) {
        Dice dice = new Dice(new SplittableRandom(seed));
        int power = dice.of(0, 0, 3, -12, 9);
        List<Claim> claims = new ArrayList<>(book(dice, "book", Math.pow(10, power)));
        if (dice.oneIn(4)) {
            claims.addAll(book(dice, "other", Math.pow(10, power)));
        }
        int rarity = dice.of(4, 8, 16, 16);
        String keys = KEYS.stream()
                .filter(key -> dice.oneIn(key.get(0).matches("(capital|premium_per_year):.*") ? 2 : rarity))
                .map(key -> dice.among(key) + ", ")
                .collect(Collectors.joining());
        keys += dice.oneIn(4)
                ? "reinsurance: {year_starts: " + dice.of("01-01", "12-31") + ", treaties: [" + dice.among(TREATIES)
                        + "]}, rules: [" + RULES + TREATY_RULES + "]"
                : "rules: [" + RULES + "]";
        String group = dice.oneIn(5)
                ? ", groups: {all: {own_funds: " + dice.of("0", "100U") + ", portfolios: "
                        + dice.of("[book]", "[book, other]") + ", dependence: "
                        + dice.of("comonotonic", "gaussian, correlation: -1") + "}}"
                : "";
        return new Case(seed, claims, ("{defaults: {" + keys + "}" + group + "}").replace("U", "e" + power));
    }

    private static List<Claim> book(Dice dice, String portfolio, double unit) {
        SplittableRandom random = dice.random();
        Law law = dice.oneIn(2) ? Law.PARETO : dice.of(Law.values());
        int size = dice.oneIn(8) ? dice.of(1, 2, 5, 35, 120) : dice.of(250, 400, 900);
        int days = dice.of(1, 3, 95, 400, 1500, 3650, 3650, 30_000);
        LocalDate last = TODAY.minusDays(dice.of(0, 0, 0, 1, 200, 9000));
        LossDate.Precision precision = dice.oneIn(3) ? dice.of(LossDate.Precision.values()) : LossDate.Precision.DAY;
        double lateFactor = dice.of(1.0, 1.0, 1.0, 1e-3, 1e4);
        int longestDelay = dice.of(0, 0, 1, 90, 5000);
        int events = dice.of(0, 0, 1, 9, 200);
        double limit = dice.of(0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 9.0, 30.0) * unit;
        boolean strays = dice.oneIn(4);
        boolean parts = dice.oneIn(6);
        boolean bounded = dice.oneIn(8);
        String currency = dice.oneIn(20) ? "USD" : null;
        List<Claim> claims = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            int event = events > 0 && dice.oneIn(3) ? random.nextInt(events) : -1;
            int age = event < 0 ? random.nextInt(days) : (int) ((long) days * event / events);
            LocalDate day = strays && dice.oneIn(40)
                    ? dice.of(LocalDate.of(1800, 1, 1), LocalDate.of(1970, 1, 1), TODAY)
                    : last.minusDays(age);
            double loss = unit * law.amount(i, 1 - random.nextDouble()) * (age < days / 3 ? lateFactor : 1);
            double amount = legal(limit > 0 ? Math.min(loss, limit) : loss);
            double positive = legal(Math.max(amount, unit));
            ClaimDetails details = new ClaimDetails(
                    longestDelay == 0 ? null : day.plusDays(random.nextInt(longestDelay + 1) - (strays ? 1 : 0)),
                    i % 2 == 0 ? currency : currency == null ? null : "EUR",
                    event < 0 ? null : "E" + event,
                    limit > 0 && !dice.oneIn(50) ? limit : null,
                    bounded ? legal(positive * dice.of(1.0, 3.0, 1e6)) : null,
                    parts
                            ? Map.of("a", positive, "b", legal(positive * dice.of(0.0, 1.0, random.nextDouble())))
                            : Map.of());
            claims.add(new Claim(ClaimId.of(portfolio + i), portfolio, dated(day, precision), amount, details));
        }
        return claims;
    }

    private static double legal(double amount) {
        return amount <= 0 ? amount : Math.max(ClaimLimits.MIN_AMOUNT, Math.min(ClaimLimits.MAX_AMOUNT, amount));
    }

    private static LossDate dated(LocalDate day, LossDate.Precision precision) {
        return switch (precision) {
            case NONE -> LossDate.UNDATED;
            case DAY -> LossDate.of(day);
            default -> LossDate.ofPeriod(precision, day.getYear(), (day.getMonthValue() - 1) / precision.months + 1);
        };
    }

    @Property(tries = 100, seed = "21", shrinking = ShrinkingMode.OFF)
    void nothingFails(@ForAll("cases") Case odd) {
        Settings settings = Settings.parse(odd.settings());
        ClaimTable table = ClaimTable.of(odd.claims());
        Map<String, AlertCycle> cycles = new HashMap<>();

        table.study(settings, TODAY, study -> {
            assertThat(Json.MAPPER
                            .valueToTree(List.of(study.assessment(), study.diagnostics()))
                            .toString())
                    .doesNotContain("NaN", "Infinity");
            return judge(study, List.of(), cycles);
        });

        // The rules now have a past, and a claim to explain a move by.
        Claim first = odd.claims().get(0);
        Claim revised = new Claim(
                first.id(), first.portfolio(), first.occurred(), legal(1000 * first.amount()), ClaimDetails.NONE);
        List<ClaimChange> moves =
                Stream.ofNullable(table.apply(ClaimUpdate.of(revised, null))).toList();
        table.study(settings, TODAY, study -> judge(study, moves, cycles));
    }

    private static boolean judge(Study study, List<ClaimChange> moves, Map<String, AlertCycle> cycles) {
        cycles.computeIfAbsent(study.window().portfolio(), name -> new AlertCycle(name, Instant.EPOCH))
                .advance(new Refit(study, moves, false, Instant.EPOCH), Instant.EPOCH);
        for (Failure failure : study.failures()) {
            throw new AssertionError(failure.what() + " failed", failure.cause());
        }
        return true;
    }
}
