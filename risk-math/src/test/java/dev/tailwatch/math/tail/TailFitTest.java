package dev.tailwatch.math.tail;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Samples;
import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailFitTest {

    private static final double[] CLAIMS = Samples.ideal(2000, Samples.pareto(0.5));
    private static final Tail TAIL = Tail.of(CLAIMS);

    private static void assertInterval(Estimate estimate, double lower, double upper, double percent) {
        assertThat(estimate.lower()).isCloseTo(lower, withinPercentage(percent));
        assertThat(estimate.upper()).isCloseTo(upper, withinPercentage(percent));
    }

    @Test
    void theDefaultTailIsTheSameFromTheSampleAndFromItsTop() {
        Tail fromTop = Tail.fromTop(Arrays.copyOf(CLAIMS, 160), 2000);
        assertThat(TAIL.size()).isEqualTo(159);
        assertThat(TAIL.threshold()).isCloseTo(3.541071, within(5e-7));
        assertThat(GpdFit.of(fromTop).model()).isEqualTo(GpdFit.of(TAIL).model());
    }

    @Test
    void claimsTiedWithTheThresholdAreLeftOut() {
        assertThat(Tail.largest(new double[] {1, 3, 3, 3, 5, 9}, 4).size()).isEqualTo(2);
    }

    @Test
    void claimsCappedBelowTheThresholdRaiseTheExceedanceProbabilityAsKaplanAndMeierDo() {
        // At risk 6, 4 (the loss at 3 leaves before the cap at 3) and one loss each: 5/6 · 3/4.
        double[] paid = {1, 2, 3, 3, 8, 9};
        boolean[] capped = {false, true, true, false, false, false};
        assertThat(Tail.above(paid, capped, 5).exceedanceProbability()).isCloseTo(0.625, within(1e-15));
    }

    @Test
    void hillAndWeissmanGiveTheWorkedFigures() {
        Hill hill = Hill.of(TAIL);
        Estimate index = hill.region(NINETY_FIVE).estimate(TailModel::shape);
        Estimate quantile = hill.region(NINETY_FIVE).estimate(model -> model.quantile(0.005));
        assertThat(index.value()).isCloseTo(0.500481, within(5e-7));
        assertThat(hill.standardError()).isCloseTo(0.500481 / Math.sqrt(159), within(1e-7));
        assertThat(index.lower()).isCloseTo(0.4301, within(5e-5));
        assertThat(index.upper()).isCloseTo(0.5871, within(5e-5));
        assertThat(quantile.value()).isCloseTo(14.1387, within(5e-5));
        // From a search of 2,000 directions by bisection. Nine directions stop short, at [11.503, 18.194].
        assertThat(quantile.lower()).isCloseTo(11.50245, within(5e-5));
        assertThat(quantile.upper()).isCloseTo(18.2122, within(5e-4));
    }

    @Test
    void thePlotsEndAtTheFit() {
        ThresholdPlots plots = ThresholdPlots.of(TAIL);
        assertThat(plots.meanExcess(159, NINETY_FIVE).value()).isCloseTo(3.38206, within(5e-6));
        assertInterval(plots.hill(159, NINETY_FIVE), 0.4301, 0.5871, 0.02);
    }

    @Test
    void theMeanExcessIntervalIsThatOfAMean() {
        // Excesses 1, 2 and 6 have mean 3 and variance 7.
        Estimate mean =
                ThresholdPlots.of(Tail.above(new double[] {11, 12, 16}, 10)).meanExcess(3, NINETY_FIVE);
        assertThat(mean.upper()).isCloseTo(3 + 1.959964 * Math.sqrt(7.0 / 3), within(1e-6));
    }

    @Test
    void theGpdFitGivesTheWorkedFigures() {
        GpdFit fit = GpdFit.of(TAIL);
        assertThat(fit.model().shape()).isCloseTo(0.48586, withinPercentage(0.01));
        assertThat(fit.model().scale()).isCloseTo(1.79824, withinPercentage(0.01));
        assertThat(fit.logLikelihood()).isCloseTo(-329.555, withinPercentage(0.01));
        assertThat(fit.model().quantile(0.005)).isCloseTo(14.0321, withinPercentage(0.01));
        assertThat(fit.model().shortfall(0.005)).isCloseTo(27.4438, withinPercentage(0.01));
        assertThat(fit.model().survivalIntegral(20, 40)).isCloseTo(0.023947, within(5e-7));
    }

    @Test
    void theProfileGivesTheWorkedIntervals() {
        ProfileRegion region = GpdFit.of(TAIL).region(NINETY_FIVE);
        assertInterval(region.estimate(TailModel::shape), 0.2852, 0.7531, 0.5);
        assertInterval(region.estimate(model -> model.quantile(0.005)), 11.364, 19.18, 0.5);
        assertInterval(region.estimate(model -> model.shortfall(0.005)), 17.98, 69.8, 0.5);
        assertInterval(region.estimate(model -> model.survivalIntegral(20, 40)), 0.00852, 0.0557, 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.95, 0.999, 0.999999})
    void everyPointOfTheRegionLiesAtTheCutOffOfTheFullLikelihood(double level) {
        GpdFit fit = GpdFit.of(TAIL);
        Confidence confidence = new Confidence(level);
        ProfileRegion region = fit.region(confidence, 1.5);
        assertThat(region.points())
                .filteredOn(model -> !model.equals(fit.model()))
                .hasSizeGreaterThan(300)
                .allSatisfy(model -> assertThat(2 * (logLikelihood(fit.model()) - logLikelihood(model)))
                        .isCloseTo(1.5 * confidence.deviance(), withinPercentage(1e-4)));
        assertThat(region.lowest(TailModel::scale).scale())
                .isEqualTo(region.estimate(TailModel::scale).lower());
    }

    private static double logLikelihood(TailModel model) {
        double w = model.exceedanceProbability();
        double sum = 159 * Math.log(w / model.scale()) + (2000 - 159) * Math.log(1 - w);
        for (int i = 0; i < 159; i++) {
            sum -= (1 + 1 / model.shape()) * Math.log1p(model.shape() * (CLAIMS[i] - CLAIMS[159]) / model.scale());
        }
        return sum;
    }

    @Test
    void theShiftThatTheGpdFitImpliesMakesHillAgreeWithIt() {
        Tail tail = Tail.of(Arrays.stream(CLAIMS).map(x -> x + 40).toArray());
        TailModel gpd = GpdFit.of(tail).model();
        TailModel shifted =
                Hill.shifted(tail, gpd.scale() / gpd.shape() - gpd.threshold()).model();
        assertThat(Hill.of(tail).index()).isLessThan(0.1);
        assertThat(shifted.shape()).isCloseTo(gpd.shape(), within(1e-12));
        assertThat(shifted.quantile(0.005)).isCloseTo(54.0321, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e9})
    void theUnitOfMoneyChangesNoShapeOrProbability(double unit) {
        for (double shape : new double[] {-0.4, 0, 0.5, 1.1}) {
            double[] claims = Samples.draw(new SplittableRandom(1), 2000, Samples.generalisedPareto(shape));
            ProfileRegion plain = GpdFit.of(Tail.of(claims)).region(NINETY_FIVE);
            ProfileRegion scaled = GpdFit.of(
                            Tail.of(Arrays.stream(claims).map(x -> x * unit).toArray()))
                    .region(NINETY_FIVE);
            double amount = plain.model().quantile(0.005);
            Estimate index = plain.estimate(TailModel::shape);
            Estimate chance = plain.estimate(model -> model.survival(amount));
            assertThat(scaled.model().shape()).isCloseTo(index.value(), within(1e-10));
            assertInterval(scaled.estimate(TailModel::shape), index.lower(), index.upper(), 1e-7);
            assertInterval(
                    scaled.estimate(model -> model.survival(amount * unit)), chance.lower(), chance.upper(), 1e-7);
        }
    }

    @Test
    void shortfallAndEndpointAreUnboundedOnceTheRegionReachesTheirShape() {
        ProfileRegion heavy =
                GpdFit.of(Tail.of(Samples.ideal(2000, Samples.pareto(0.9)))).region(NINETY_FIVE);
        ProfileRegion light = GpdFit.of(Tail.of(Samples.ideal(2000, Samples.generalisedPareto(-0.05))))
                .region(NINETY_FIVE);
        for (Estimate estimate :
                new Estimate[] {heavy.estimate(model -> model.shortfall(0.005)), light.estimate(TailModel::endpoint)}) {
            assertThat(estimate.value()).isFinite();
            assertThat(estimate.upper()).isInfinite();
        }
    }

    @Test
    void aThresholdBelowEveryClaimStillHasAnInterval() {
        Estimate chance =
                GpdFit.of(Tail.above(CLAIMS, 1)).region(NINETY_FIVE).estimate(TailModel::exceedanceProbability);
        assertInterval(chance, Math.exp(-3.841459 / 4000), 1, 1e-6);
    }

    @Test
    void aTailOfTwoHundredThousandClaimsIsFitted() {
        Tail tail = Tail.above(Samples.ideal(200_000, Samples.generalisedPareto(1.1)), 0);
        Estimate shape = GpdFit.of(tail).region(NINETY_FIVE).estimate(TailModel::shape);
        double reach = 1.96 * 2.1 / Math.sqrt(200_000);
        assertInterval(shape, 1.1 - reach, 1.1 + reach, 0.02);
    }

    @Test
    void whatCannotBeFittedIsRefusedWithAReason() {
        double[] equal = new double[50];
        Arrays.fill(equal, 12);
        boolean[] mostlyCapped = new boolean[2000];
        Arrays.fill(mostlyCapped, 0, 140, true);
        assertThatThrownBy(() -> GpdFit.of(Tail.largest(CLAIMS, 29))).hasMessageContaining("needs 30");
        assertThatThrownBy(() -> Hill.of(Tail.largest(CLAIMS, 19))).hasMessageContaining("needs 20");
        assertThatThrownBy(() -> Tail.largest(CLAIMS, 2000)).isInstanceOf(UndefinedException.class);
        assertThatThrownBy(() -> Hill.of(Tail.above(CLAIMS, 0))).hasMessageContaining("positive threshold");
        assertThatThrownBy(() -> GpdFit.of(Tail.above(equal, 10))).hasMessageContaining("are equal");
        assertThatThrownBy(() -> GpdFit.of(Tail.of(Samples.ideal(2000, p -> 1 - p * p))))
                .hasMessageContaining("abruptly");
        assertThatThrownBy(() -> GpdFit.of(Tail.above(CLAIMS, mostlyCapped, TAIL.threshold())))
                .hasMessageContaining("not capped, and has 19");
    }
}
