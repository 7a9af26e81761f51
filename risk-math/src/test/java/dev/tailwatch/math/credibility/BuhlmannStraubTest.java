package dev.tailwatch.math.credibility;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BuhlmannStraubTest {

    @TestFactory
    Stream<DynamicTest> hachemeistersStatesAgreeWithThePeer() {
        return Reference.cases("credibility.json", "buhlmann", reference -> {
            String id = reference.json().get("id").asText();
            List<RiskClass> states = IntStream.rangeClosed(1, 5)
                    .mapToObj(state -> hachemeister(state, id))
                    .toList();
            BuhlmannStraub model =
                    id.contains("iterative") ? BuhlmannStraub.of(states).iterated() : BuhlmannStraub.of(states);
            reference.expect("collective_mean", model.collectiveMean());
            reference.expect("between_variance", model.betweenVariance());
            reference.expect("within_variance", model.withinVariance());
            reference.expect("state_means", each(states, RiskClass::mean));
            reference.expect("state_weights", each(states, RiskClass::volume));
            reference.expect(
                    "credibility",
                    each(states, state -> model.credibility(state, NINETY_FIVE).value()));
            reference.expect(
                    "premiums",
                    each(
                            states,
                            state -> model.credibleRatio(state, NINETY_FIVE).value()));
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e9})
    void threeClassesGiveTheKnownEstimatesInAnyUnit(double unit) {
        List<RiskClass> classes = threeClasses(unit);
        BuhlmannStraub model = BuhlmannStraub.of(classes);
        assertThat(model.withinVariance() / unit).isCloseTo(0.690079, within(5e-7));
        assertThat(model.betweenVariance()).isCloseTo(0.0242076, within(5e-8));
        assertThat(model.collectiveMean()).isCloseTo(0.774960, within(5e-7));
        assertThat(each(classes, c -> model.credibleRatio(c, NINETY_FIVE).value()))
                .containsExactly(new double[] {0.662053, 0.902440, 0.760386}, within(5e-7));
        assertThat(model.credibility(classes.get(2), NINETY_FIVE).upper())
                .isCloseTo(
                        BuhlmannStraub.of(threeClasses(1))
                                .credibility(threeClasses(1).get(2), NINETY_FIVE)
                                .upper(),
                        within(1e-10));
    }

    @Test
    void theOrderOfTheClassesChangesNoDigit() {
        List<RiskClass> classes = threeClasses(1);
        BuhlmannStraub reordered = BuhlmannStraub.of(List.of(classes.get(2), classes.get(0), classes.get(1)));
        assertThat(reordered.credibleRatio(classes.get(0), NINETY_FIVE))
                .isEqualTo(BuhlmannStraub.of(classes).credibleRatio(classes.get(0), NINETY_FIVE));
    }

    @Test
    void classesThatDifferLessThanTheirNoiseAllGetThePooledMean() {
        RiskClass small = RiskClass.of(new double[] {0.4, 1.0}, new double[] {1, 1});
        RiskClass large = RiskClass.of(new double[] {1.1, 0.5}, new double[] {3, 3});
        BuhlmannStraub model = BuhlmannStraub.of(List.of(small, large));
        assertThat(model.credibility(small, NINETY_FIVE).value()).isZero();
        assertThat(model.credibleRatio(small, NINETY_FIVE).value()).isCloseTo(0.775, within(1e-12));
    }

    @Test
    void classesThatNeverVaryAreFullyCredible() {
        RiskClass low = RiskClass.of(new double[] {0.6, 0.6}, new double[] {1, 2});
        RiskClass high = RiskClass.of(new double[] {0.9, 0.9}, new double[] {3, 4});
        assertThat(BuhlmannStraub.of(List.of(low, high)).credibleRatio(low, NINETY_FIVE))
                .isEqualTo(Estimate.exact(0.6));
        assertThat(BuhlmannStraub.of(List.of(low, low)).credibility(low, NINETY_FIVE))
                .isEqualTo(new Estimate(0, 0, 1));
    }

    @Test
    void oneClassOrSinglePeriodsGiveAReason() {
        RiskClass once = new RiskClass(1, 10, 0.7, 0);
        assertThatThrownBy(() -> BuhlmannStraub.of(List.of(once))).hasMessageContaining("two classes");
        assertThatThrownBy(() -> BuhlmannStraub.of(List.of(once, once))).hasMessageContaining("two periods");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8})
    void intervalsCoverUnderTheNormalModel(int count) {
        SplittableRandom random = new SplittableRandom(20);
        int factors = 0;
        int ratios = 0;
        for (int sample = 0; sample < 1000; sample++) {
            double[] means = IntStream.range(0, count)
                    .mapToDouble(j -> random.nextGaussian(0.7, 0.1))
                    .toArray();
            List<RiskClass> classes = IntStream.range(0, count)
                    .mapToObj(j -> {
                        double[] volumes = new double[5];
                        Arrays.fill(volumes, 20.0 * (j + 1));
                        return RiskClass.of(
                                Arrays.stream(volumes)
                                        .map(v -> random.nextGaussian(means[j], Math.sqrt(1 / v)))
                                        .toArray(),
                                volumes);
                    })
                    .toList();
            BuhlmannStraub model = BuhlmannStraub.of(classes);
            factors += model.credibility(classes.get(0), NINETY_FIVE).covers(0.5) ? 1 : 0;
            ratios += model.credibleRatio(classes.get(0), NINETY_FIVE).covers(means[0]) ? 1 : 0;
        }
        assertThat(factors / 10.0).isCloseTo(95, within(3.0));
        assertThat(ratios / 10.0).isBetween(94.0, 99.5);
    }

    private static List<RiskClass> threeClasses(double unit) {
        return List.of(
                RiskClass.of(new double[] {0.6, 0.7, 0.65}, new double[] {100 * unit, 120 * unit, 130 * unit}),
                RiskClass.of(new double[] {0.9, 1.1, 0.8}, new double[] {40 * unit, 50 * unit, 60 * unit}),
                RiskClass.of(new double[] {0.7, 0.5, 0.9}, new double[] {10 * unit, 10 * unit, 20 * unit}));
    }

    private static RiskClass hachemeister(int state, String id) {
        double[] states = Reference.numbers("hachemeister.csv", "state");
        double[] quarters = Reference.numbers("hachemeister.csv", "quarter");
        double[] ratios = Reference.numbers("hachemeister.csv", "average_claim");
        double[] counts = Reference.numbers("hachemeister.csv", "claim_count");
        int[] rows = IntStream.range(0, states.length)
                .filter(i -> states[i] == state)
                .filter(i -> !id.contains("unbalanced")
                        || !((state == 4 && quarters[i] <= 3) || (state == 2 && quarters[i] == 12)))
                .toArray();
        return RiskClass.of(
                Arrays.stream(rows).mapToDouble(i -> ratios[i]).toArray(),
                Arrays.stream(rows)
                        .mapToDouble(i -> id.contains("straub") ? counts[i] : 1)
                        .toArray());
    }

    private static double[] each(List<RiskClass> classes, ToDoubleFunction<RiskClass> figure) {
        return classes.stream().mapToDouble(figure).toArray();
    }
}
