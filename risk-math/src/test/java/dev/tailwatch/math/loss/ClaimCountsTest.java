package dev.tailwatch.math.loss;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import org.junit.jupiter.api.Test;

class ClaimCountsTest {

    private static final long[] COUNTS = {80, 120, 95, 140, 65};

    @Test
    void measuresScatterBeyondPoisson() {
        ClaimCounts counts = ClaimCounts.of(COUNTS, new double[] {1, 1, 1, 1, 1});

        assertThat(counts.rate()).isEqualTo(100);
        assertThat(counts.pearson()).isCloseTo(36.5, within(1e-12));
        assertThat(counts.contagion()).isCloseTo(0.08125, within(1e-12));
        assertThat(counts.poissonPValue()).isCloseTo(Math.exp(-18.25) * 19.25, within(1e-15));
        assertThat(counts.dispersion(NINETY_FIVE).lower()).isCloseTo(36.5 / 11.1433, within(1e-4));
    }

    @Test
    void countsInProportionToExposureHaveNoScatter() {
        assertThat(ClaimCounts.of(new long[] {10, 20, 40}, new double[] {1, 2, 4})
                        .contagion())
                .isZero();
    }

    @Test
    void aYearOfFourIndependentQuartersHasFourTimesTheirSize() {
        ClaimCounts quarters = ClaimCounts.of(COUNTS, new double[] {0.25, 0.25, 0.25, 0.25, 0.25});
        FrequencyFit fit = FrequencyFit.poisson(500, 1.25).withScatterOf(quarters);

        assertThat(fit.frequency().mean()).isEqualTo(400);
        assertThat(fit.frequency().contagion()).isCloseTo(0.08125 / 4, within(1e-12));
        // Student's interval for the mean of the five counts is 100 ± 37.5 a quarter.
        assertThat(fit.rate(NINETY_FIVE).lower()).isBetween(4 * 62.5, 4 * 68.0);
    }

    @Test
    void needsThreePeriodsAndAClaim() {
        assertThatThrownBy(() -> ClaimCounts.of(new long[] {1, 2}, new double[] {1, 1}))
                .isInstanceOf(UndefinedException.class);
        assertThatThrownBy(() -> ClaimCounts.of(new long[3], new double[] {1, 1, 1}))
                .isInstanceOf(UndefinedException.class);
    }

    @Test
    void theRateHasGarwoodsInterval() {
        Estimate few = FrequencyFit.poisson(10, 2).rate(NINETY_FIVE);
        Estimate many = FrequencyFit.poisson(1000, 1).rate(NINETY_FIVE);

        assertThat(few.lower()).isCloseTo(4.795389 / 2, within(1e-6));
        assertThat(few.upper()).isCloseTo(18.390356 / 2, within(1e-6));
        assertThat(many.lower()).isCloseTo(938.973, within(1e-3));
        assertThat(many.upper()).isCloseTo(1063.952, within(1e-3));
    }

    @Test
    void aRatioOfRatesHasTheIntervalOfTheExactPoissonTest() {
        // Expected ends from the beta quantiles of SciPy.
        Estimate ratio = FrequencyFit.rateRatio(11, 800, 23, 3011, NINETY_FIVE);

        assertThat(ratio.value()).isCloseTo(11.0 / 800 / (23.0 / 3011), within(1e-12));
        assertThat(ratio.lower()).isCloseTo(0.792205, within(1e-6));
        assertThat(ratio.upper()).isCloseTo(3.843863, within(1e-6));
        assertThat(FrequencyFit.rateRatio(0, 1, 5, 1, NINETY_FIVE).lower()).isZero();
        assertThat(FrequencyFit.rateRatio(5, 1, 0, 1, NINETY_FIVE).upper()).isInfinite();
    }
}
