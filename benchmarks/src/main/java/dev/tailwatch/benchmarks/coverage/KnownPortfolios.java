package dev.tailwatch.benchmarks.coverage;

import dev.tailwatch.benchmarks.coverage.Scenario.Sample;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.distribution.NormalDistribution;

/** The scenarios of {@link OtherMeasuresCoverage}. Every truth is a closed form or an integral of one. */
final class KnownPortfolios {
    private static final LocalDate START = LocalDate.of(2000, 1, 1);
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    private static final String DEFAULTS = "defaults: {}";
    private static final int SAMPLES = 1000;
    private static final int CLAIMS = 2000;
    private static final double CLAIMS_PER_YEAR = 200;
    private static final double DAYS_PER_YEAR = 365.25;

    /** The expected count a year of claims above the 100-year level. */
    private static final double CENTURY_RATE = -Math.log(0.99);

    private KnownPortfolios() {}

    static List<Scenario> all() {
        return List.of(
                heavy("Pareto", p -> Math.pow(p, -0.5), x -> Math.pow(x, -2)),
                heavy("Fréchet", p -> Math.pow(-Math.log1p(-p), -0.5), x -> -Math.expm1(-Math.pow(x, -2))),
                bounded(),
                clustered(),
                yearlyMaxima(),
                frechetYears(11),
                frechetYears(44),
                lognormalYears(),
                truncated("Pareto bounds", random -> Math.pow(uniform(random), -2)),
                truncated("one bound", random -> 15),
                dependent("Independent parts", 0.5, 1e-4, random -> List.of(uniform(random), uniform(random))),
                dependent("Gaussian parts", 0.75, gaussianJointExceedance(), KnownPortfolios::gaussianPair),
                dependent(
                        "Logistic parts",
                        1,
                        1 - 2 * 0.99 + Math.pow(0.99, Math.sqrt(2)),
                        KnownPortfolios::logisticPair),
                credible(3),
                credible(10));
    }

    private static Scenario heavy(String name, DoubleUnaryOperator exceededWith, DoubleUnaryOperator survival) {
        double century = exceededWith.applyAsDouble(CENTURY_RATE / CLAIMS_PER_YEAR);
        return new Scenario(name, DEFAULTS, SAMPLES, random -> {
            List<Claim> claims = tenYears(random, exceededWith);
            double largest = claims.stream().mapToDouble(Claim::amount).max().orElseThrow();
            return new Sample(claims)
                    .where("hill", 0.5)
                    .where("gpd_shape", 0.5)
                    .where("extremal_index", 1)
                    .where("return_level_100y", century)
                    .where("gev_shape", 0.5)
                    .where("gev_return_level_100y", century)
                    .where("record_probability", -Math.expm1(-CLAIMS_PER_YEAR / 12 * survival.applyAsDouble(largest)));
        });
    }

    private static Scenario bounded() {
        return new Scenario(
                "Bounded",
                DEFAULTS,
                SAMPLES,
                random -> new Sample(tenYears(random, p -> 10 - 9 * Math.sqrt(p)))
                        .where("gpd_shape", -0.5)
                        .where("endpoint", 10)
                        .where("gev_shape", -0.5));
    }

    /** One claim a day, each at least half the day before's on the unit Fréchet scale. */
    private static Scenario clustered() {
        return new Scenario("Clustered", DEFAULTS, SAMPLES / 2, random -> {
            List<Claim> claims = new ArrayList<>();
            double state = 1 / random.nextExponential();
            for (int day = 0; day < 3 * CLAIMS; day++) {
                state = Math.max(state, 1 / random.nextExponential()) / 2;
                claims.add(Claim.of("c" + day, "p", START.plusDays(day), Math.sqrt(state)));
            }
            double century = Math.sqrt(0.5 * DAYS_PER_YEAR / CENTURY_RATE);
            return new Sample(claims)
                    .where("hill", 0.5)
                    .where("gpd_shape", 0.5)
                    .where("extremal_index", 0.5)
                    .where("return_level_100y", century)
                    .where("gev_return_level_100y", century);
        });
    }

    private static Scenario yearlyMaxima() {
        return new Scenario(
                "21 yearly maxima",
                DEFAULTS,
                SAMPLES,
                random -> new Sample(years("p", 21, year -> Math.pow(random.nextExponential(), -0.5)))
                        .where("gev_shape", 0.5)
                        .where("gev_return_level_100y", Math.pow(CENTURY_RATE, -0.5)));
    }

    private static Scenario frechetYears(int count) {
        double next = Math.pow(1.1, count);
        return new Scenario(
                count + " Fréchet years",
                DEFAULTS,
                SAMPLES,
                random -> new Sample(
                                years("p", count, year -> Math.sqrt(Math.pow(1.1, year) / random.nextExponential())))
                        .where("record_trend", 1.1)
                        .where("frechet_trend", 1.1)
                        .where("yearly_growth", Math.sqrt(1.1) - 1)
                        .where("yearly_forecast", Math.sqrt(next / Math.log(2)))
                        .where("pml_200y", Math.sqrt(next / -Math.log(0.995))));
    }

    /** The wrong law for the trend model, to show which of its figures survive that. */
    private static Scenario lognormalYears() {
        return new Scenario(
                "44 lognormal years",
                DEFAULTS,
                SAMPLES,
                random -> new Sample(
                                years("p", 44, year -> Math.pow(1.05, year) * Math.exp(0.5 * random.nextGaussian())))
                        .where("yearly_growth", 0.05)
                        .where(
                                "pml_200y",
                                Math.pow(1.05, 44) * Math.exp(0.5 * NORMAL.inverseCumulativeProbability(0.995))));
    }

    private static Scenario truncated(String name, ToDoubleFunction<SplittableRandom> bounds) {
        return new Scenario(
                "Truncated, " + name, "defaults: {layers: [{name: xl, retention: 10, cover: 30}]}", SAMPLES, random -> {
                    List<Claim> claims = new ArrayList<>();
                    while (claims.size() < CLAIMS) {
                        double amount = Math.pow(uniform(random), -0.5);
                        double bound = bounds.applyAsDouble(random);
                        if (amount <= bound) {
                            claims.add(detailed(
                                    claims.size(), amount, new ClaimDetails(null, null, null, null, bound, Map.of())));
                        }
                    }
                    return new Sample(claims)
                            .where("truncated_index", 0.5)
                            .where("truncated_premium_xl", 1.0 / 10 - 1.0 / 40);
                });
    }

    private static Scenario dependent(
            String name, double eta, double joint, Function<SplittableRandom, List<Double>> pairs) {
        return new Scenario(name, DEFAULTS, SAMPLES, random -> {
            List<Claim> claims = new ArrayList<>();
            for (int i = 0; i < CLAIMS; i++) {
                List<Double> pair = pairs.apply(random);
                Map<String, Double> parts = Map.of("a", pair.get(0), "b", pair.get(1));
                claims.add(
                        detailed(i, pair.get(0) + pair.get(1), new ClaimDetails(null, null, null, null, null, parts)));
            }
            return new Sample(claims).where("tail_dependence_a_b", eta).where("joint_exceedance_a_b_99", joint);
        });
    }

    private static List<Double> gaussianPair(SplittableRandom random) {
        double first = random.nextGaussian();
        return List.of(Math.exp(first), Math.exp(0.5 * first + Math.sqrt(0.75) * random.nextGaussian()));
    }

    private static double gaussianJointExceedance() {
        double level = NORMAL.inverseCumulativeProbability(0.99);
        return new SimpsonIntegrator()
                .integrate(
                        100_000,
                        x -> NORMAL.density(x) * NORMAL.cumulativeProbability((0.5 * x - level) / Math.sqrt(0.75)),
                        level,
                        10);
    }

    /** The reciprocal of a squared normal is the shared factor of the logistic law with dependence 0.5. */
    private static List<Double> logisticPair(SplittableRandom random) {
        double shared = Math.abs(random.nextGaussian());
        return List.of(
                1 / (shared * Math.sqrt(random.nextExponential())), 1 / (shared * Math.sqrt(random.nextExponential())));
    }

    /** Eight years of portfolios of growing volume. The first has V = 800 and v/w = 200, so Z = 0.8. */
    private static Scenario credible(int portfolios) {
        String settings = IntStream.range(0, portfolios)
                .mapToObj(p -> IntStream.range(0, 8)
                        .mapToObj(year -> (1970 + year) + ": " + 100 * (p + 1))
                        .collect(Collectors.joining(", ", "  p" + p + ": {volumes: {", "}}")))
                .collect(Collectors.joining("\n", "portfolios:\n", ""));
        return new Scenario(portfolios + " portfolios", settings, SAMPLES, random -> {
            double[] means = IntStream.range(0, portfolios)
                    .mapToDouble(p -> random.nextGaussian(0.7, 0.1))
                    .toArray();
            List<Claim> claims = new ArrayList<>();
            for (int p = 0; p < portfolios; p++) {
                double volume = 100 * (p + 1);
                double mean = means[p];
                claims.addAll(years("p" + p, 8, year -> volume * random.nextGaussian(mean, Math.sqrt(2 / volume))));
            }
            return new Sample(claims).where("credibility", 0.8).where("credible_loss_ratio", means[0]);
        });
    }

    /** Poisson arrivals. */
    private static List<Claim> tenYears(SplittableRandom random, DoubleUnaryOperator exceededWith) {
        List<Claim> claims = new ArrayList<>();
        for (double year = random.nextExponential() / CLAIMS_PER_YEAR;
                year < 10;
                year += random.nextExponential() / CLAIMS_PER_YEAR) {
            LocalDate date = START.plusDays((long) (year * DAYS_PER_YEAR));
            claims.add(Claim.of("c" + claims.size(), "p", date, exceededWith.applyAsDouble(uniform(random))));
        }
        return claims;
    }

    private static List<Claim> years(String portfolio, int count, DoubleUnaryOperator totalOfYear) {
        return IntStream.range(0, count)
                .mapToObj(year -> new Claim(
                        ClaimId.of(portfolio + "-" + year),
                        portfolio,
                        LossDate.ofYear(1970 + year),
                        totalOfYear.applyAsDouble(year),
                        ClaimDetails.NONE))
                .toList();
    }

    private static Claim detailed(int number, double amount, ClaimDetails details) {
        return new Claim(ClaimId.of("c" + number), "p", LossDate.of(START.plusDays(number % 365)), amount, details);
    }

    private static double uniform(SplittableRandom random) {
        return random.nextDouble(Double.MIN_NORMAL, 1);
    }
}
