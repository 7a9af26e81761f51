package dev.tailwatch.math.trend;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.StandardErrors;
import dev.tailwatch.math.YearlySeries;
import dev.tailwatch.math.trend.FrechetTrend.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.LogisticDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrechetTrendTest {

    private static final double[] LOSSES = {12, 7, 30, 15, 22, 95, 28, 41, 160, 55, 73, 310};
    private static final Parameters TRUTH = new Parameters(0.02, 1.5, 1.1);

    @TestFactory
    Stream<DynamicTest> realSeriesAgreeWithThePeer() {
        return Reference.cases("frechet_trend.json", "trend-", reference -> {
            FrechetTrend fit = FrechetTrend.of(YearlySeries.of(reference));
            Parameters best = fit.parameters();
            reference.expect("n", fit.years());
            reference.expect("A", best.inverseScale());
            reference.expect("alpha", best.alpha());
            reference.expect("gamma", best.trend());
            // The peer gives the yearly factor, not the rate.
            reference.expect("yearly_growth", 1 + fit.yearlyGrowth(NINETY_FIVE).value());
            reference.expect("nll", -fit.logLikelihood());
            reference.expect("lr_no_trend", fit.noTrendDeviance());
            double[] errors = StandardErrors.at(
                    p -> fit.logLikelihood(new Parameters(p[0], p[1], p[2])),
                    best.inverseScale(),
                    best.alpha(),
                    best.trend());
            reference.expect("se_A", errors[0]);
            reference.expect("se_alpha", errors[1]);
            reference.expect("se_gamma", errors[2]);
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e9})
    void twelveYearsGiveTheKnownFitInAnyUnit(double unit) {
        FrechetTrend fit =
                FrechetTrend.of(Arrays.stream(LOSSES).map(x -> x * unit).toArray());
        assertThat(fit.parameters().inverseScale() * unit).isCloseTo(0.125114, within(5e-7));
        assertThat(fit.alpha(NINETY_FIVE).value()).isCloseTo(2.34216, within(5e-6));
        assertThat(fit.trend(NINETY_FIVE).value()).isCloseTo(1.77707, within(5e-6));
        assertThat(fit.logLikelihood() + 12 * Math.log(unit)).isCloseTo(-53.6126, within(5e-5));
        assertThat(fit.leastSquaresTrend()).isCloseTo(1.82702, within(5e-6));
        assertThat(fit.quantile(13, 0.5, NINETY_FIVE).value() / unit).isCloseTo(177.83, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({
        "FRECHET, 152.07, 2.3422",
        "INVERSE_GAMMA, 631.6, 3.669",
        "LOGLOGISTIC, 187.99, 2.861",
        "LOGNORMAL, 5.2907, 0.5697"
    })
    void eachLawFitsTheDetrendedYears(LossLaw law, double s, double a) {
        LossLawFit fit = law.fit(FrechetTrend.of(LOSSES).detrendedTo(13));
        assertThat(fit.s()).isCloseTo(s, withinPercentage(0.1));
        assertThat(fit.a()).isCloseTo(a, withinPercentage(0.1));
    }

    @Test
    void theLawsAreRankedByTheirTextbookDensities() {
        double[] losses = FrechetTrend.of(LOSSES).detrendedTo(13);
        List<LossLawFit> fits = LossLawFit.ranked(losses);
        for (LossLawFit fit : fits) {
            double expected =
                    Arrays.stream(losses).map(x -> Math.log(density(fit, x))).sum();
            assertThat(fit.logLikelihood()).as("%s", fit.law()).isCloseTo(expected, within(1e-8));
        }
        assertThat(fits).hasSize(4).map(fit -> -fit.logLikelihood()).isSorted();
    }

    private static double density(LossLawFit fit, double x) {
        double s = fit.s();
        double a = fit.a();
        return switch (fit.law()) {
            case FRECHET -> new WeibullDistribution(a, 1 / s).density(1 / x) / (x * x);
            case INVERSE_GAMMA -> new GammaDistribution(a, 1 / s).density(1 / x) / (x * x);
            case LOGLOGISTIC -> new LogisticDistribution(Math.log(s), 1 / a).density(Math.log(x)) / x;
            case LOGNORMAL -> new LogNormalDistribution(s, a).density(x);
        };
    }

    @ParameterizedTest
    @CsvSource({
        "FRECHET, 506.8325, 1.05681, 4262, 76063, 349459",
        "INVERSE_GAMMA, 566.37823, 1.09325, 4201, 69088, 302041",
        "LOGLOGISTIC, 802.31944, 1.50267, 3462, 27176, 79525",
        "LOGNORMAL, 6.77273, 1.17497, 3938, 18020, 32980"
    })
    void probableMaximumLossesMatchTheAuthorsTable(
            LossLaw law, double s, double a, double in10, double in200, double in1000) {
        assertThat(law.probableMaximumLoss(s, a, 10)).isCloseTo(in10, withinPercentage(0.02));
        assertThat(law.probableMaximumLoss(s, a, 200)).isCloseTo(in200, withinPercentage(0.02));
        assertThat(law.probableMaximumLoss(s, a, 1000)).isCloseTo(in1000, withinPercentage(0.02));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e-2})
    void onSteadyLossesTheInverseGammaIsCloseToTheLognormal(double scatter) {
        double[] losses = new SplittableRandom(1)
                .doubles(20)
                .map(u -> 1e9 * (1 + scatter * u))
                .toArray();
        LossLawFit lognormal = LossLaw.LOGNORMAL.fit(losses);
        LossLawFit inverseGamma = LossLaw.INVERSE_GAMMA.fit(losses);
        assertThat(inverseGamma.logLikelihood()).isCloseTo(lognormal.logLikelihood(), within(0.02));
        assertThat(inverseGamma.probableMaximumLoss(200))
                .isCloseTo(lognormal.probableMaximumLoss(200), withinPercentage(scatter));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 44})
    void intervalsAndTheRegionHoldTheirLevel(int years) {
        List<FrechetTrend> fits = simulate(years, 600);
        double pml = Math.pow(Math.pow(1.1, years) / -Math.log(0.995), 1 / 1.5) / 0.02;
        List<Predicate<FrechetTrend>> checks = List.of(
                fit -> fit.alpha(NINETY_FIVE).covers(1.5),
                fit -> fit.trend(NINETY_FIVE).covers(1.1),
                fit -> fit.yearlyGrowth(NINETY_FIVE).covers(Math.pow(1.1, 1 / 1.5) - 1),
                fit -> fit.quantile(years + 1, 0.995, NINETY_FIVE).covers(pml),
                fit -> fit.regionContains(TRUTH, NINETY_FIVE));
        assertThat(checks)
                .map(check -> fits.stream().filter(check).count() / 6.0)
                .allSatisfy(coverage -> assertThat(coverage).isCloseTo(95, within(3.0)));
    }

    @ParameterizedTest
    @CsvSource({"20, 84.3", "44, 89.8", "100, 92.2", "500, 93.4"})
    void theFitsFallInTheAuthorsEllipsoidAsOftenAsInTheirTable(int n, double percent) {
        double e = 1 - 0.5772157;
        long inside = simulate(n, 1500).stream()
                .map(FrechetTrend::parameters)
                .filter(p -> {
                    double first = p.alpha() * (p.inverseScale() - TRUTH.inverseScale()) / p.inverseScale();
                    double second = -(p.alpha() - TRUTH.alpha()) / p.alpha();
                    double third = -n * Math.log(p.trend()) * second - n * Math.log(p.trend() / TRUTH.trend());
                    double form = first * first
                            + (Math.PI * Math.PI / 6 + e * e) * second * second
                            + third * third / 3
                            + 2 * e * first * second
                            + first * third
                            + e * second * third;
                    return n * form <= 7.815;
                })
                .count();
        assertThat(inside / 15.0).isCloseTo(percent, within(3.0));
    }

    @Test
    void aStricterLevelWidensTheIntervalUntilItIsUnbounded() {
        FrechetTrend fit = FrechetTrend.of(LOSSES);
        assertThat(Stream.of(0.95, 0.99, 0.999, 0.9999)
                        .map(level -> fit.trend(new Confidence(level)).upper()))
                .isSorted()
                .doesNotHaveDuplicates()
                .allMatch(Double::isFinite);
        assertThat(fit.trend(new Confidence(0.999999)).upper()).isInfinite();
    }

    @Test
    void aFallingTrendIsReportedAsOne() {
        double[] reversed =
                IntStream.range(0, 12).mapToDouble(i -> LOSSES[11 - i]).toArray();
        assertThat(FrechetTrend.of(reversed).trend(NINETY_FIVE).value()).isCloseTo(1 / 1.77707, within(1e-5));
    }

    @Test
    void aYearWithoutLossOrAnExactLineGivesAReason() {
        assertThatThrownBy(() -> FrechetTrend.of(Arrays.copyOf(LOSSES, 13))).hasMessageContaining("positive loss");
        assertThatThrownBy(() -> FrechetTrend.of(1, 2, 4, 8, 16, 32, 64, 128, 256, 512))
                .hasMessageContaining("exactly");
    }

    private static List<FrechetTrend> simulate(int years, int samples) {
        SplittableRandom random = new SplittableRandom(11);
        return Stream.generate(() -> FrechetTrend.of(IntStream.range(0, years)
                        .mapToDouble(i -> Math.pow(Math.pow(1.1, i) / -Math.log(random.nextDouble()), 1 / 1.5) / 0.02)
                        .toArray()))
                .limit(samples)
                .toList();
    }
}
