package dev.tailwatch.math.tail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailModelTest {

    private static final double UNLIMITED = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @ValueSource(doubles = {-0.4, -1e-12, 0, 1e-12, 0.5, 1 - 1e-12, 1, 1.1})
    void aLayerIsTheIntegralOfSurvivalAndAQuantileItsInverse(double shape) {
        TailModel model = new TailModel(10, 0.05, shape, 7);
        double integral = new SimpsonIntegrator(1e-10, 0, 3, 30).integrate(1 << 24, model::survival, 15, 45);
        assertThat(model.survivalIntegral(15, 45)).isCloseTo(integral, withinPercentage(1e-6));
        assertThat(model.survival(model.quantile(1e-4))).isCloseTo(1e-4, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.4, 0, 0.5})
    void shortfallIsTheQuantilePlusTheUnlimitedLayerAboveIt(double shape) {
        TailModel model = new TailModel(10, 0.05, shape, 7);
        double quantile = model.quantile(0.005);
        double beyond = model.survivalIntegral(quantile, UNLIMITED) / 0.005;
        assertThat(model.shortfall(0.005)).isCloseTo(quantile + beyond, withinPercentage(1e-10));
        assertThat(model.meanExcess(quantile)).isCloseTo(beyond, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1.1})
    void aMeanThatDoesNotExistIsInfinite(double shape) {
        TailModel model = new TailModel(10, 0.05, shape, 7);
        assertThat(new double[] {model.shortfall(0.005), model.meanExcess(20), model.survivalIntegral(20, UNLIMITED)})
                .containsOnly(UNLIMITED);
    }

    @Test
    void nothingLiesBeyondTheEndpoint() {
        TailModel model = new TailModel(10, 0.05, -0.5, 7);
        assertThat(model.endpoint()).isEqualTo(24);
        assertThat(new double[] {model.survival(24), model.survival(30), model.survivalIntegral(24, UNLIMITED)})
                .containsOnly(0);
    }

    @Test
    void aWrongArgumentIsQuoted() {
        TailModel model = new TailModel(10, 0.05, 0.5, 7);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.quantile(99.5))
                .withMessageContaining("99.5");
        assertThatIllegalArgumentException().isThrownBy(() -> model.survival(9)).withMessageContaining("9.0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new TailModel(10, 0.05, 0.5, -7))
                .withMessageContaining("-7");
    }
}
