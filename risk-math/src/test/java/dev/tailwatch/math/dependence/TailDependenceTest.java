package dev.tailwatch.math.dependence;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailDependenceTest {

    enum Copula {
        INDEPENDENT,
        GAUSSIAN,
        LOGISTIC;

        RankedPairs draw(int n, SplittableRandom random) {
            double[] first = new double[n];
            double[] second = new double[n];
            for (int i = 0; i < n; i++) {
                double shared = random.nextGaussian();
                // 1/shared² is stable with index 1/2, the frailty of the logistic law with dependence 0.5.
                first[i] = this == LOGISTIC ? 1 / (shared * shared * random.nextExponential()) : shared;
                second[i] = switch (this) {
                    case INDEPENDENT -> random.nextGaussian();
                    case GAUSSIAN -> 0.5 * shared + Math.sqrt(0.75) * random.nextGaussian();
                    case LOGISTIC -> 1 / (shared * shared * random.nextExponential());
                };
            }
            return RankedPairs.of(first, second);
        }
    }

    @TestFactory
    Stream<DynamicTest> etaAtAGivenSizeAgreesWithThePeer() {
        return Reference.cases("tail_dependence.json", "eta-danish", reference -> {
            RankedPairs pairs = danish(1);
            TailDependence tail = pairs.tail((int) reference.parameter("k"));
            reference.expect("n", pairs.size());
            reference.expect("threshold_t", tail.threshold());
            reference.expect("eta", tail.eta(NINETY_FIVE).value());
        });
    }

    @TestFactory
    Stream<DynamicTest> etaAndChiAtAGivenLevelAgreeWithThePeer() {
        return Reference.cases("tail_dependence.json", "eta-chi", reference -> {
            TailDependence tail = danish(1).tailAbove(reference.parameter("level"));
            reference.expect("exceedances", tail.size());
            reference.expect("eta", tail.eta(NINETY_FIVE).value());
            reference.expect("chi", tail.chi());
        });
    }

    @TestFactory
    Stream<DynamicTest> rankCorrelationsAgreeWithThePeer() {
        return Reference.cases("tail_dependence.json", "rank-", reference -> {
            reference.expect("kendall_tau_b", danish(1).kendallTau());
            reference.expect("spearman_rho", danish(1).spearmanRho());
        });
    }

    @ParameterizedTest
    @CsvSource({"INDEPENDENT, 0.498, 1e-6", "GAUSSIAN, 0.715, 5.43e-5", "LOGISTIC, 0.986, 5.86e-4"})
    void knownCopulasGiveTheirEtaAndJointProbability(Copula copula, double eta, double joint) {
        SplittableRandom random = new SplittableRandom(14);
        List<TailDependence> tails = Stream.generate(
                        () -> copula.draw(20_000, random).tail())
                .limit(151)
                .toList();
        assertThat(tails.stream()
                                .mapToDouble(tail -> tail.eta(NINETY_FIVE).value())
                                .sum()
                        / 151)
                .isCloseTo(eta, within(0.01));
        List<Estimate> joints = tails.stream()
                .map(tail -> tail.jointExceedance(0.001, 0.001, NINETY_FIVE))
                .toList();
        assertThat(joints.stream().map(Estimate::value).sorted().toList().get(75))
                .isCloseTo(joint, withinPercentage(10));
        assertThat(joints.stream().filter(estimate -> estimate.covers(joint)).count() / 1.51)
                .isGreaterThan(91);
    }

    @Test
    void theSpectralEstimateServesOnlyWhereLargeLossesComeTogether() {
        SplittableRandom random = new SplittableRandom(15);
        TailDependence logistic = Copula.LOGISTIC.draw(20_000, random).tail();
        // For small chances the logistic law gives p1 + p2 − √(p1² + p2²).
        double truth = 0.001 + 0.004 - Math.hypot(0.001, 0.004);
        assertThat(logistic.spectralJointExceedance(0.001, 0.004, NINETY_FIVE).value())
                .isCloseTo(truth, withinPercentage(12));
        assertThat(logistic.jointExceedance(0.001, 0.004, NINETY_FIVE).covers(truth))
                .isTrue();
        assertThatThrownBy(() ->
                        Copula.INDEPENDENT.draw(2000, random).tail().spectralJointExceedance(0.01, 0.01, NINETY_FIVE))
                .hasMessageContaining("only where");
    }

    @Test
    void anEventInsideTheDataIsCountedAndAnEmptyOneIsUndefined() {
        double[] rising = IntStream.range(0, 400).asDoubleStream().toArray();
        double[] falling = Arrays.stream(rising).map(x -> -x).toArray();
        TailDependence opposed = RankedPairs.of(rising, falling).tail();
        assertThat(opposed.jointExceedance(0.7, 0.6, NINETY_FIVE).value()).isEqualTo(120 / 400.0);
        assertThatThrownBy(() -> opposed.jointExceedance(0.001, 0.3, NINETY_FIVE))
                .hasMessageContaining("needs 5");
    }

    @Test
    void theUnitOfMoneyChangesNothing() {
        assertThat(List.of(danish(1e-6), danish(1e9)))
                .map(pairs -> pairs.tail().jointExceedance(0.01, 0.01, NINETY_FIVE))
                .containsOnly(danish(1).tail().jointExceedance(0.01, 0.01, NINETY_FIVE));
    }

    @Test
    void fewPairsOrAConstantPartGiveAReason() {
        double[] rising = IntStream.range(0, 200).asDoubleStream().toArray();
        assertThatThrownBy(() -> RankedPairs.of(new double[199], new double[199]))
                .hasMessageContaining("needs 200");
        assertThatThrownBy(() -> RankedPairs.of(rising, new double[200])).hasMessageContaining("all equal");
    }

    private static RankedPairs danish(double unit) {
        double[] building = Reference.numbers("danish_fire.csv", "building");
        double[] contents = Reference.numbers("danish_fire.csv", "contents");
        int[] both = IntStream.range(0, building.length)
                .filter(i -> building[i] > 0 && contents[i] > 0)
                .toArray();
        return RankedPairs.of(
                Arrays.stream(both).mapToDouble(i -> building[i] * unit).toArray(),
                Arrays.stream(both).mapToDouble(i -> contents[i] * unit).toArray());
    }
}
