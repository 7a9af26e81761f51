package dev.tailwatch.math.maxima;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.StandardErrors;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.YearlySeries;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GevFitTest {

    @TestFactory
    Stream<DynamicTest> fitsAgreeWithThePeers() {
        return Reference.cases("gev.json", "gev-", reference -> {
            double[] maxima = YearlySeries.of(reference);
            GevFit fit = GevFit.of(maxima);
            Gev law = fit.law();
            reference.expect("n", fit.blocks());
            reference.expect("location", law.location());
            reference.expect("scale", law.scale());
            reference.expect("shape", law.shape());
            reference.expect("nll", -fit.logLikelihood());
            reference.expect(
                    "return_levels",
                    Arrays.stream(reference.parameters("return_periods"))
                            .map(law::returnLevel)
                            .toArray());
            double[] errors = StandardErrors.at(
                    p -> Arrays.stream(maxima)
                            .map(new Gev(p[0], p[1], p[2])::logDensity)
                            .sum(),
                    law.location(),
                    law.scale(),
                    law.shape());
            reference.expect("se_location", errors[0]);
            reference.expect("se_scale", errors[1]);
            reference.expect("se_shape", errors[2]);
        });
    }

    @TestFactory
    Stream<DynamicTest> profileIntervalsAgreeWithThePeers() {
        return Reference.cases("gev.json", "profile-", reference -> {
            GevRegion region =
                    GevFit.of(YearlySeries.of(reference)).region(new Confidence(reference.parameter("confidence")));
            Estimate estimate = reference.json().get("parameters").has("return_period")
                    ? region.returnLevel(reference.parameter("return_period"))
                    : region.shape();
            reference.expect("lower", estimate.lower());
            reference.expect("upper", estimate.upper());
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e9})
    void theQuantilesOfAKnownLawGiveItBackInAnyUnit(double unit) {
        double[] maxima = quantiles(new Gev(100 * unit, 30 * unit, 0.3), 50);
        GevFit fit = GevFit.of(maxima);
        GevRegion region = fit.region(NINETY_FIVE);
        assertThat(fit.law().location() / unit).isCloseTo(99.94, within(0.005));
        assertThat(fit.law().scale() / unit).isCloseTo(29.54, within(0.005));
        assertThat(fit.law().shape()).isCloseTo(0.302, within(0.0005));
        Estimate level = region.returnLevel(100).times(1 / unit);
        assertThat(level.value()).isCloseTo(394.8, withinPercentage(0.1));
        assertThat(level.lower()).isCloseTo(265.0, withinPercentage(1));
        assertThat(level.upper()).isCloseTo(893, withinPercentage(1));
        assertThat(region.exceedance(maxima[49]).value()).isCloseTo(0.00977, withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.4, 0, 0.3, 1.5})
    void theIntervalOfAProbabilityInvertsThatOfTheLevel(double shape) {
        GevRegion region = GevFit.of(quantiles(new Gev(100, 30, shape), 60)).region(new Confidence(0.999));
        Estimate level = region.returnLevel(20);
        assertThat(region.exceedance(level.lower()).lower()).isCloseTo(0.05, withinPercentage(0.1));
        assertThat(region.exceedance(level.upper()).upper()).isCloseTo(0.05, withinPercentage(0.1));
    }

    @Test
    void theHundredBlockLevelFromThirtyMaximaIsCoveredAsPromised() {
        Gev truth = new Gev(100, 30, 0.3);
        SplittableRandom random = new SplittableRandom(7);
        long covered = IntStream.range(0, 600)
                .mapToObj(i -> GevFit.of(
                        random.doubles(30).map(u -> truth.returnLevel(1 / u)).toArray()))
                .filter(fit -> fit.region(NINETY_FIVE).returnLevel(100).covers(truth.returnLevel(100)))
                .count();
        assertThat(covered / 6.0).isCloseTo(95, within(3.0));
    }

    @Test
    void maximaThatSupportNoFitGiveAReason() {
        assertUndefined(quantiles(new Gev(0, 1, 0), 14), "needs 15");
        assertUndefined(new double[20], "all equal");
        assertUndefined(IntStream.range(0, 30).mapToDouble(i -> Math.min(i, 15)).toArray(), "ceiling");
        assertUndefined(IntStream.range(0, 30).mapToDouble(i -> Math.max(i, 25)).toArray(), "does not converge");
    }

    @Test
    void smallRoundedAndWildSamplesGiveOrderedIntervalsOrAReason() {
        SplittableRandom random = new SplittableRandom(8);
        int fitted = 0;
        for (int sample = 0; sample < 400; sample++) {
            Gev law = new Gev(100, 30, random.nextDouble(-1.2, 4));
            double grain = sample % 2 == 0 ? 1e-9 : 20;
            double[] maxima = random.doubles(random.nextInt(15, 25))
                    .map(u -> Math.rint(law.returnLevel(1 / u) / grain) * grain)
                    .sorted()
                    .toArray();
            GevFit fit;
            try {
                fit = GevFit.of(maxima);
            } catch (UndefinedException noPeak) {
                continue;
            }
            fitted++;
            GevRegion region = fit.region(new Confidence(sample % 3 == 0 ? 0.9999 : 0.95));
            assertThat(List.of(region.shape(), region.returnLevel(200), region.exceedance(maxima[maxima.length - 1])))
                    .allMatch(estimate -> estimate.covers(estimate.value()));
        }
        assertThat(fitted).isGreaterThan(200);
    }

    private static void assertUndefined(double[] maxima, String reason) {
        assertThatThrownBy(() -> GevFit.of(maxima))
                .isInstanceOf(UndefinedException.class)
                .hasMessageContaining(reason);
    }

    private static double[] quantiles(Gev law, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> law.returnLevel(count / (count - i - 0.5)))
                .toArray();
    }
}
