package dev.tailwatch.math.truncation;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.Hill;
import dev.tailwatch.math.tail.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TruncatedSampleTest {

    private static final double UNLIMITED = Double.POSITIVE_INFINITY;

    private final SplittableRandom random = new SplittableRandom(12);

    @Test
    void lyndenBellMultipliesOverTheRiskSets() {
        TruncatedSample sample = TruncatedSample.of(new double[] {1, 2, 3, 5, 8}, new double[] {4, 2.5, 9, 6, 20});
        // The risk sets hold 1, 2, 2, 2 and 2 claims.
        assertThat(Stream.of(0.5, 1.0, 2.0, 3.0, 5.0, 8.0).map(sample::distribution))
                .containsExactly(0.0, 0.0625, 0.125, 0.25, 0.5, 1.0);
    }

    @TestFactory
    Stream<DynamicTest> lyndenBellAgreesWithThePeerOnTiedData() {
        return Reference.cases(
                "right_truncation.json",
                "lynden-bell",
                reference -> reference.expect(
                        "cdf",
                        Arrays.stream(reference.parameters("at"))
                                .map(aids()::distribution)
                                .toArray()));
    }

    @TestFactory
    Stream<DynamicTest> theWeightedHillEstimateMatchesItsFormula() {
        return Reference.cases("right_truncation.json", "weighted-hill", reference -> {
            double threshold = reference.parameter("threshold");
            reference.expect("weighted_hill", aids().weightedHill(threshold));
            double[] times = Reference.numbers("aids_transfusion.csv", "induction_time");
            reference.expect(
                    "hill_ignoring_truncation",
                    Hill.of(Tail.above(times, threshold)).index());
        });
    }

    @TestFactory
    Stream<DynamicTest> aFixedBoundAtTheLargestClaimAgreesWithThePeer() {
        return Reference.cases("tail_index.json", "truncated-hill", reference -> {
            double[] claims = reference.data();
            double[] bounds = new double[claims.length];
            Arrays.fill(bounds, Arrays.stream(claims).max().orElseThrow());
            TruncatedTail tail = TruncatedSample.of(claims, bounds).tail((int) reference.parameter("k"));
            reference.expect("truncated_hill", tail.index(NINETY_FIVE).value());
        });
    }

    @ParameterizedTest
    @CsvSource({
        "0.6, 0.7, 50, 0.141, 0.212",
        "0.6, 0.8, 64, 0.098, 0.145",
        "0.6, 0.9, 76, 0.078, 0.118",
        "0.8, 0.9, 77, 0.102, 0.151"
    })
    void theErrorIsBelowTheAuthorsAndTheIntervalCovers(
            double index, double recorded, int k, double error, double authorsError) {
        List<Estimate> estimates = Stream.generate(() -> draw(
                                1500, () -> burr(index), () -> burr(index * recorded / (1 - recorded)))
                        .tail(k)
                        .index(NINETY_FIVE))
                .limit(600)
                .toList();
        double rootMeanSquare = Math.sqrt(estimates.stream()
                        .mapToDouble(e -> Math.pow(e.value() - index, 2))
                        .sum()
                / 600);
        assertThat(rootMeanSquare).isCloseTo(error, withinPercentage(15)).isLessThan(authorsError);
        assertThat(estimates.stream().filter(e -> e.covers(index)).count() / 6.0)
                .isCloseTo(95.5, within(3.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"random", "one", "tiers"})
    void indexAndPremiumAreCoveredUnderEachKindOfBound(String kind) {
        DoubleSupplier bound = switch (kind) {
            case "random" -> () -> pareto(2);
            case "one" -> () -> 15;
            default -> () -> new double[] {2, 8, 20, UNLIMITED}[random.nextInt(4)];
        };
        List<TruncatedTail> tails = Stream.generate(
                        () -> draw(1500, () -> pareto(0.5), bound).tail())
                .limit(400)
                .toList();
        assertThat(tails).hasOnlyElementsOfType(kind.equals("random") ? RandomBoundsTail.class : FixedBoundsTail.class);
        List<Predicate<TruncatedTail>> checks = List.of(
                tail -> tail.index(NINETY_FIVE).covers(0.5),
                tail -> tail.premium(10, UNLIMITED, NINETY_FIVE).covers(1.0 / 10),
                tail -> tail.premium(10, 30, NINETY_FIVE).covers(1.0 / 10 - 1.0 / 40));
        assertThat(checks)
                .map(check -> tails.stream().filter(check).count() / 4.0)
                .allSatisfy(coverage -> assertThat(coverage).isBetween(92.0, 99.0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e9})
    void theUnitOfMoneyChangesOnlyThePremiumsUnit(double unit) {
        for (TruncatedSample sample :
                List.of(draw(1500, () -> pareto(0.5), () -> pareto(2)), draw(1500, () -> pareto(0.5), () -> 15))) {
            TruncatedTail scaled = TruncatedSample.of(
                            IntStream.range(0, sample.size())
                                    .mapToDouble(i -> sample.amount(i) * unit)
                                    .toArray(),
                            IntStream.range(0, sample.size())
                                    .mapToDouble(i -> sample.bound(i) * unit)
                                    .toArray())
                    .tail();
            assertThat(scaled.index(NINETY_FIVE).upper())
                    .isCloseTo(sample.tail().index(NINETY_FIVE).upper(), withinPercentage(1e-7));
            assertThat(scaled.premium(10 * unit, 30 * unit, NINETY_FIVE).upper() / unit)
                    .isCloseTo(sample.tail().premium(10, 30, NINETY_FIVE).upper(), withinPercentage(1e-7));
        }
    }

    @Test
    void unlimitedCoverOfAnInfiniteMeanCostsInfinitely() {
        TruncatedTail tail = draw(5000, () -> pareto(1.5), () -> pareto(6)).tail();
        assertThat(tail.premium(1000, UNLIMITED, NINETY_FIVE).value()).isInfinite();
        assertThat(tail.premium(1000, 1000, NINETY_FIVE).upper()).isFinite();
    }

    @Test
    void samplesOutsideTheModelGiveAReason() {
        assertThatThrownBy(() -> TruncatedSample.of(new double[] {2}, new double[] {1}))
                .hasMessageContaining("above its");
        assertThatThrownBy(() -> draw(50, () -> pareto(0.5), () -> 15).tail()).hasMessageContaining("needs 20");
        assertThatThrownBy(() -> draw(900, () -> pareto(0.5), () -> 15).tail().premium(1, 1))
                .hasMessageContaining("below the threshold");
        assertThatThrownBy(() -> draw(900, () -> pareto(0.5), () -> 100 + random.nextDouble())
                        .tail(20)
                        .premium(1, 1))
                .isInstanceOf(UndefinedException.class);
        TruncatedTail hidden =
                draw(20_000, () -> pareto(0.8), () -> pareto(0.5)).tail();
        assertThatThrownBy(() -> hidden.premium(100, 100, NINETY_FIVE)).hasMessageContaining("no interval");
    }

    private static TruncatedSample aids() {
        return TruncatedSample.of(
                Reference.numbers("aids_transfusion.csv", "induction_time"),
                Reference.numbers("aids_transfusion.csv", "truncation_limit"));
    }

    private static TruncatedSample draw(int pairs, DoubleSupplier claim, DoubleSupplier bound) {
        List<double[]> recorded = Stream.generate(() -> new double[] {claim.getAsDouble(), bound.getAsDouble()})
                .limit(pairs)
                .filter(pair -> pair[0] <= pair[1])
                .toList();
        return TruncatedSample.of(
                recorded.stream().mapToDouble(pair -> pair[0]).toArray(),
                recorded.stream().mapToDouble(pair -> pair[1]).toArray());
    }

    private double pareto(double index) {
        return Math.pow(1 - random.nextDouble(), -index);
    }

    private double burr(double index) {
        return Math.sqrt(Math.sqrt(pareto(4 * index) - 1));
    }
}
