package dev.tailwatch.math.loss;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.ruin.RuinEstimates;
import dev.tailwatch.math.ruin.SurplusProcess;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LossRegionTest {

    /** Evenly spread quantiles of a generalized Pareto law above 1. */
    private static double[] claims(double shape, double unit) {
        return IntStream.range(0, 2000)
                .mapToDouble(i -> unit * (1 + (Math.pow((i + 0.5) / 2000, -shape) - 1) / shape))
                .toArray();
    }

    private static LossRegion region(double shape, double unit, double years) {
        return LossFit.of(claims(shape, unit), years).region(NINETY_FIVE);
    }

    @Test
    void theMeanOfLightClaimsHasTheIntervalOfACompoundPoissonTotal() {
        double[] claims = claims(-0.3, 1);
        double total = Arrays.stream(claims).sum();
        double error =
                1.959964 * Math.sqrt(Arrays.stream(claims).map(x -> x * x).sum());

        Estimate mean = region(-0.3, 1, 1).premium(PremiumPrinciple.EXPECTED_VALUE, 0);

        assertThat(mean.value()).isCloseTo(total, withinPercentage(0.01));
        assertThat(mean.upper() - mean.lower()).isCloseTo(2 * error, withinPercentage(0.5));
    }

    @Test
    void aFigureOfTheTailAloneHasItsProfileInterval() {
        double[] claims = claims(0.5, 1);
        Estimate profile = GpdFit.of(Tail.of(claims)).region(NINETY_FIVE).estimate(model -> model.quantile(0.001));
        ToDoubleFunction<CompoundLoss> quantile = loss -> loss.severity().inverseSurvival(0.001);

        Estimate found = region(0.5, 1, 10).estimate(quantile, quantile);

        assertThat(found.lower()).isCloseTo(profile.lower(), withinPercentage(0.3));
        assertThat(found.upper()).isCloseTo(profile.upper(), withinPercentage(0.3));
    }

    @ParameterizedTest
    @CsvSource({"-0.3, 10, 1.1, 0.1", "0.2, 10, 1.15, 0.15", "0.5, 10, 1.3, 0.5", "0.35, 1, 1.1, 0.1"})
    void guidesFindNearlyTheEndsThatTheFiguresThemselvesWould(
            double shape, double years, double premium, double surplus) {
        LossRegion region = region(shape, 1, years);
        double mean = region.model().mean();
        RuinEstimates ruin = new RuinEstimates(region, premium * mean);

        assertNearlyAsWide(
                region.valueAtRisk(0.995), region, loss -> loss.tailRisk(0.995).valueAtRisk(), 3);
        assertNearlyAsWide(
                region.expectedShortfall(0.99),
                region,
                loss -> loss.tailRisk(0.99).expectedShortfall(),
                3);
        assertNearlyAsWide(
                ruin.ruinWithin(1, surplus * mean),
                region,
                loss -> process(loss, premium * mean).ruinWithin(1, surplus * mean),
                5);
        assertNearlyAsWide(
                ruin.ultimateRuin(surplus * mean),
                region,
                loss -> process(loss, premium * mean).ultimateRuin(surplus * mean),
                5);
    }

    @Test
    void theUnitOfMoneyChangesNothing() {
        List<Estimate> plain = figures(1);
        for (double unit : new double[] {1e-6, 1e9}) {
            List<Estimate> scaled = figures(unit);
            for (int i = 0; i < plain.size(); i++) {
                assertThat(scaled.get(i).value()).isCloseTo(plain.get(i).value(), withinPercentage(1e-4));
                assertThat(scaled.get(i).lower()).isCloseTo(plain.get(i).lower(), withinPercentage(1e-4));
                assertThat(scaled.get(i).upper()).isCloseTo(plain.get(i).upper(), withinPercentage(1e-4));
            }
        }
    }

    @Test
    void aHigherConfidenceWidensTheInterval() {
        LossFit fit = LossFit.of(claims(0.5, 1), 10);
        Estimate usual = fit.region(NINETY_FIVE).valueAtRisk(0.995);
        Estimate strict = fit.region(new Confidence(0.999)).valueAtRisk(0.995);

        assertThat(strict.value()).isEqualTo(usual.value());
        assertThat(strict.lower()).isLessThan(usual.lower());
        assertThat(strict.upper()).isGreaterThan(usual.upper());
    }

    @Test
    void anInfiniteMeanLeavesValueAtRiskAndOneYearRuin() {
        LossRegion region = region(1.1, 1, 10);
        RuinEstimates ruin = new RuinEstimates(region, 20_000);

        assertThat(region.valueAtRisk(0.995).upper()).isFinite();
        assertThat(region.expectedShortfall(0.995).value()).isInfinite();
        assertThat(region.expectedShortfall(0.995).lower()).isFinite();
        assertThat(ruin.ruinWithin(1, 20_000).upper()).isBetween(0.02, 0.5);
        assertThat(ruin.ultimateRuin(20_000).value()).isEqualTo(1);
        assertThat(ruin.ultimateRuin(20_000).lower()).isLessThan(1);
    }

    @Test
    void aShapeThatMayReachOneLeavesShortfallUnboundedUnlessPoliciesAreLimited() {
        LossFit fit = LossFit.of(claims(0.8, 1), 10);

        assertThat(fit.region(NINETY_FIVE).expectedShortfall(0.995).upper()).isInfinite();
        assertThat(fit.limitedBy(PolicyLimits.of(500))
                        .region(NINETY_FIVE)
                        .expectedShortfall(0.995)
                        .upper())
                .isLessThan(5000);
    }

    @Test
    void theLundbergExponentReachesZeroWhenAHeavyTailIsPossible() {
        LossRegion doubtful = region(-0.05, 1, 10);
        LossRegion bounded = region(-0.5, 1, 10);

        assertThat(new RuinEstimates(doubtful, 1.3 * doubtful.model().mean())
                        .lundbergExponent()
                        .lower())
                .isZero();
        Estimate exponent = new RuinEstimates(bounded, 1.3 * bounded.model().mean()).lundbergExponent();
        assertThat(exponent.lower()).isStrictlyBetween(0.5 * exponent.value(), exponent.value());
    }

    private static List<Estimate> figures(double unit) {
        LossRegion region = region(0.4, unit, 10);
        RuinEstimates ruin = new RuinEstimates(region, 650 * unit);
        return List.of(
                region.valueAtRisk(0.995).times(1 / unit),
                region.expectedShortfall(0.995).times(1 / unit),
                ruin.safetyLoading(),
                ruin.ruinWithin(1, 100 * unit),
                ruin.ultimateRuin(100 * unit));
    }

    private static SurplusProcess process(CompoundLoss loss, double premium) {
        return new SurplusProcess(loss.frequency().mean(), loss.severity(), premium);
    }

    /** Compares the reach of each end on a logarithmic scale. */
    private static void assertNearlyAsWide(
            Estimate guided, LossRegion region, ToDoubleFunction<CompoundLoss> figure, double percent) {
        Estimate direct = region.estimate(figure, figure);
        double down = Math.log(direct.value() / direct.lower());
        double up = Math.log(direct.upper() / direct.value());
        assertThat(Math.log(guided.value() / guided.lower())).isCloseTo(down, within(down * percent / 100));
        assertThat(Math.log(guided.upper() / guided.value())).isCloseTo(up, within(up * percent / 100));
    }
}
