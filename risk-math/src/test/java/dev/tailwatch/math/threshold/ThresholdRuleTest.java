package dev.tailwatch.math.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.Hill;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.math.tail.TailFit;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThresholdRuleTest {

    @ParameterizedTest
    @ValueSource(doubles = {0.25, 1, 2})
    void dreesKaufmannFindsTheOptimumOfALinearBiasAtAnyTailIndex(double index) {
        int n = 1_000_000;
        double[] hill = new double[ThresholdRule.DREES_KAUFMANN.claimsNeeded(n)];
        Arrays.setAll(hill, k -> index * (1 + 4.0 * (k + 1) / n));
        assertThat(DreesKaufmann.choose(hill, n)).isCloseTo(3167, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({"DREES_KAUFMANN, 379", "BOOTSTRAP, 178", "REISS_THOMAS, 269", "BEIRLANT, 367"})
    void theMedianChoiceOnFrechetClaimsIsTheKnownOne(ThresholdRule rule, double expected) {
        SplittableRandom random = new SplittableRandom(4);
        int[] choices = IntStream.range(0, 151)
                .map(i -> rule.choose(frechet(random), 2000))
                .sorted()
                .toArray();
        assertThat((double) choices[75]).isCloseTo(expected, withinPercentage(25));
    }

    @ParameterizedTest
    @EnumSource
    void valueAtRiskFromTheChosenTailIsCovered(ThresholdRule rule) {
        SplittableRandom random = new SplittableRandom(5);
        double truth = Math.pow(-Math.log(0.995), -0.5);
        int byGpd = 0;
        int byHill = 0;
        for (int sample = 0; sample < 300; sample++) {
            double[] claims = frechet(random);
            Tail tail = Tail.largest(claims, rule.choose(claims, claims.length));
            byGpd += covered(() -> GpdFit.of(tail), truth);
            byHill += covered(() -> Hill.of(tail), truth);
        }
        assertThat(byGpd / 3.0).isBetween(92.0, 98.0);
        // 70 to 96%, with the usual three points for a simulation of this size.
        assertThat(byHill / 3.0).isBetween(70.0 - 3, 96.0 + 3);
    }

    @ParameterizedTest
    @EnumSource
    void theChoiceNeedsOnlyTheClaimsAskedForAndIgnoresTheUnit(ThresholdRule rule) {
        double[] claims = descending(Arrays.stream(Reference.numbers("danish_fire.csv", "amount")));
        int k = rule.choose(claims, claims.length);
        assertThat(k).isBetween(30, claims.length / 2);
        for (double unit : new double[] {1e-6, 1e9}) {
            double[] top = Arrays.stream(claims, 0, rule.claimsNeeded(claims.length))
                    .map(x -> x * unit)
                    .toArray();
            assertThat(rule.choose(top, claims.length)).isEqualTo(k);
        }
    }

    @ParameterizedTest
    @EnumSource
    void fewOrEqualClaimsGiveAReason(ThresholdRule rule) {
        double[] equal = DoubleStream.generate(() -> 7).limit(500).toArray();
        assertThatThrownBy(() -> rule.choose(equal, 199))
                .isInstanceOf(UndefinedException.class)
                .hasMessageContaining("200 claims");
        assertThatThrownBy(() -> rule.choose(equal, 500))
                .isInstanceOf(UndefinedException.class)
                .hasMessageContaining("equal");
    }

    @ParameterizedTest
    @EnumSource
    void claimsInAscendingOrderAreRefused(ThresholdRule rule) {
        double[] ascending = IntStream.rangeClosed(1, 500).asDoubleStream().toArray();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rule.choose(ascending, 500))
                .withMessageContaining("descending");
    }

    /** A tail with no fit counts as a miss. */
    private static int covered(Supplier<TailFit> fit, double truth) {
        try {
            Estimate valueAtRisk = fit.get().region(Confidence.NINETY_FIVE).estimate(model -> model.quantile(0.005));
            return valueAtRisk.covers(truth) ? 1 : 0;
        } catch (UndefinedException noFit) {
            return 0;
        }
    }

    private static double[] frechet(SplittableRandom random) {
        return descending(random.doubles(2000).map(u -> Math.pow(-Math.log(u), -0.5)));
    }

    private static double[] descending(DoubleStream claims) {
        return claims.map(x -> -x).sorted().map(x -> -x).toArray();
    }
}
