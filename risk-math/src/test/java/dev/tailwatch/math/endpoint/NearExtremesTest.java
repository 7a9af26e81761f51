package dev.tailwatch.math.endpoint;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Samples;
import dev.tailwatch.math.Tally;
import dev.tailwatch.math.tail.Tail;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NearExtremesTest {

    private final SplittableRandom random = new SplittableRandom(9);

    @Test
    void uniformClaimsGiveTheWorkedFigures() {
        NearExtremes claims = NearExtremes.of(Tail.of(Samples.ideal(2000, p -> 10 * (1 - p))));
        Estimate index = claims.index(claims.defaultWindow(), 2, NINETY_FIVE);
        assertThat(claims.count(claims.defaultWindow())).isEqualTo(80);
        assertThat(index.value()).isCloseTo(-1.00913, within(5e-6));
        assertThat((index.upper() - index.value()) / NINETY_FIVE.z()).isCloseTo(0.11578, within(5e-6));
        assertThat(claims.endpoint(index, NINETY_FIVE).value()).isCloseTo(10.0008, within(5e-5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.1, 1e-6, 1e9})
    void aWindowHoldsItsTopButNotItsBottomInAnyUnit(double unit) {
        double[] amounts =
                IntStream.rangeClosed(1, 30).mapToDouble(i -> i * unit).toArray();
        NearExtremes claims = NearExtremes.of(Tail.above(amounts, 10 * unit));
        for (int a = 0; a < 10; a++) {
            assertThat(claims.count(new NearWindow(a * unit, (a + 7) * unit, 2)))
                    .isEqualTo(7);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, -0.75})
    void intervalsCoverAtASharpCeiling(double shape) {
        Tally tally = new Tally("near-extremes, shape " + shape + ", n = 2000");
        for (int i = 0; i < 1000; i++) {
            double[] top = Samples.drawTop(random, 159, 2000, p -> 1 - Math.pow(p, -shape));
            NearExtremes claims = NearExtremes.of(Tail.fromTop(top, 2000));
            NearWindow window = new NearWindow(0, Math.pow(0.04, -shape), 1);
            Estimate index = claims.index(claims.defaultWindow(), 2, NINETY_FIVE);
            tally.add("index", index.covers(shape));
            tally.add("endpoint", claims.endpoint(index, NINETY_FIVE).covers(1));
            tally.add("share", claims.share(window, NINETY_FIVE).covers(0.04));
        }
        tally.expectBetween("index", 92, 98);
        tally.expectBetween("endpoint", 95, 100);
        tally.expectBetween("share", 90, 97);
    }

    @Test
    void theTruncatedExponentialIsRecovered() {
        Tally tally = new Tally("truncated exponential, n = 20000");
        for (int i = 0; i < 300; i++) {
            NearExtremes claims = NearExtremes.of(Tail.fromTop(
                    Samples.drawTop(random, 7500, 20_000, p -> -2 * Math.log(p + (1 - p) * Math.exp(-3))), 20_000));
            TruncatedExponential fit = TruncatedExponential.fit(claims, new NearWindow(1, 2, 1), 3, NINETY_FIVE);
            tally.add("mean rate", fit.rate().value());
            tally.add("mean endpoint", fit.endpoint().value());
            tally.add("variance of rate", Math.pow(fit.rate().value() - 0.5, 2));
            tally.add("variance of endpoint", Math.pow(fit.endpoint().value() - 6, 2));
            tally.add("rate", fit.rate().covers(0.5));
            tally.add("endpoint", fit.endpoint().covers(6));
        }
        tally.expectNear("mean rate", 0.5, 0.004);
        tally.expectNear("mean endpoint", 6, 0.03);
        tally.expectBetween("variance of rate", 0.015 * 0.015, 0.021 * 0.021);
        tally.expectBetween("variance of endpoint", 0.13 * 0.13, 0.17 * 0.17);
        tally.expectBetween("rate", 91, 97);
        tally.expectBetween("endpoint", 92, 98);
    }

    @Test
    void whatCannotBeEstimatedGivesAReason() {
        NearExtremes heavy = NearExtremes.of(Tail.of(Samples.ideal(2000, Samples.pareto(0.5))));
        double[] uniform = Samples.ideal(2000, p -> 10 * (1 - p));
        NearExtremes tied = NearExtremes.of(
                Tail.of(Arrays.stream(uniform).map(x -> Math.min(x, 9.9)).toArray()));
        NearExtremes rising = NearExtremes.of(Tail.above(Samples.ideal(2000, p -> 10 * Math.sqrt(1 - p)), 0));
        assertThat(heavy.count(heavy.defaultWindow())).isEqualTo(2);
        assertThatThrownBy(() -> heavy.index(heavy.defaultWindow(), 2, NINETY_FIVE))
                .hasMessageContaining("needs 10");
        assertThatThrownBy(() -> heavy.count(new NearWindow(0, 62, 1))).hasMessageContaining("reaches below");
        assertThatThrownBy(() -> tied.index(tied.defaultWindow(), 2, NINETY_FIVE))
                .hasMessageContaining("tied");
        assertThatThrownBy(() -> rising.index(new NearWindow(0, 10, 1), 2, NINETY_FIVE))
                .hasMessageContaining("no more");
        assertThatThrownBy(() -> TruncatedExponential.fit(rising, new NearWindow(1, 2, 1), 3, NINETY_FIVE))
                .hasMessageContaining("do not thin out");
    }
}
