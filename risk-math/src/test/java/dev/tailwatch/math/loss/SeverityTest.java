package dev.tailwatch.math.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeverityTest {

    @ParameterizedTest
    @ValueSource(doubles = {-0.9, -0.2, -1e-12, 0, 1e-12, 0.25, 0.5, 1, 1.1})
    void layersOfASplicedAndLimitedLawAgreeWithQuadrature(double shape) {
        Severity paid = Severity.weighted(new double[] {2, 1, 3}, new double[] {2, 1, 1})
                .mixedWith(Severity.generalizedPareto(4, 2, shape), 0.2)
                .limitedBy(PolicyLimits.of(2.5, 6, 20, Double.POSITIVE_INFINITY));

        for (double[] layer : new double[][] {{0, 40}, {1.5, 3.5}, {5, 25}}) {
            double from = layer[0];
            double to = layer[1];
            assertThat(paid.layerMean(from, to)).isCloseTo(midpoints(paid::survival, from, to), withinPercentage(1e-3));
            assertThat(paid.layerSecondMoment(from, to))
                    .isCloseTo(midpoints(x -> 2 * (x - from) * paid.survival(x), from, to), withinPercentage(1e-3));
            assertThat(paid.exponentialIntegral(0.3, from, to))
                    .isCloseTo(midpoints(x -> Math.exp(0.3 * x) * paid.survival(x), from, to), withinPercentage(1e-2));
        }
    }

    @Test
    void whatIsPaidSurvivesOnlyWhereBothLossAndLimitDo() {
        Severity paid = Severity.lomax(2, 1).limitedBy(PolicyLimits.weighted(new double[] {9, 1}, new double[] {1, 3}));

        assertThat(paid.survival(3)).isCloseTo(0.25 / 16, within(1e-15));
        assertThat(paid.mean()).isCloseTo(0.75 * 0.5 + 0.25 * 0.9, within(1e-15));
        assertThat(paid.inverseSurvival(1e-9)).isEqualTo(9);
        assertThat(paid.inverseSurvival(0.25 / 16)).isCloseTo(3, within(1e-12));
    }

    @Test
    void manyLimitsGroupedIntoBandsPayNearlyTheSame() {
        PolicyLimits limits =
                PolicyLimits.of(IntStream.rangeClosed(10, 1000).asDoubleStream().toArray());
        Severity loss = Severity.lomax(1.2, 1);

        assertThat(loss.limitedBy(limits.groupedInto(16)).mean())
                .isCloseTo(loss.limitedBy(limits).mean(), withinPercentage(0.05));
    }

    @Test
    void refusesImpossibleLaws() {
        assertThatIllegalArgumentException().isThrownBy(Severity::empirical);
        assertThatIllegalArgumentException().isThrownBy(() -> Severity.empirical(1, -2));
        assertThatIllegalArgumentException().isThrownBy(() -> Severity.empirical(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> Severity.exponential(0));
        assertThatIllegalArgumentException().isThrownBy(() -> Severity.weighted(new double[2], new double[1]));
    }

    private static double midpoints(DoubleUnaryOperator function, double from, double to) {
        int cells = 8000;
        double width = (to - from) / cells;
        return width
                * IntStream.range(0, cells)
                        .mapToDouble(j -> function.applyAsDouble(from + (j + 0.5) * width))
                        .sum();
    }
}
