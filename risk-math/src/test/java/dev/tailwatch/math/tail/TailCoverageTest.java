package dev.tailwatch.math.tail;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Samples;
import dev.tailwatch.math.Tally;
import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded simulations with a known truth. */
class TailCoverageTest {

    private final SplittableRandom random = new SplittableRandom(1975);

    @Test
    void profileIntervalsCoverParetoClaims() {
        Tally tally = new Tally("Pareto 0.5, n = 2000");
        double quantile = Math.sqrt(200);
        for (int i = 0; i < 600; i++) {
            Tail tail = Tail.fromTop(Samples.drawTop(random, 159, 2000, Samples.pareto(0.5)), 2000);
            ProfileRegion region = GpdFit.of(tail).region(NINETY_FIVE);
            tally.add("hill", ThresholdPlots.of(tail).hill(159, NINETY_FIVE).covers(0.5));
            tally.add("shape", region.estimate(TailModel::shape).covers(0.5));
            tally.add("scale", region.estimate(TailModel::scale).covers(0.5 * tail.threshold()));
            tally.add("VaR", region.estimate(model -> model.quantile(0.005)).covers(quantile));
            tally.add("ES", region.estimate(model -> model.shortfall(0.005)).covers(2 * quantile));
            tally.add("survival", region.estimate(model -> model.survival(20)).covers(0.0025));
            tally.add(
                    "layer",
                    region.estimate(model -> model.survivalIntegral(20, 40)).covers(0.025));
        }
        for (String name : new String[] {"hill", "shape", "scale", "VaR", "ES", "survival", "layer"}) {
            tally.expectBetween(name, 92, 98);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.75, -0.5, -0.25})
    void profileIntervalsCoverBoundedClaims(double shape) {
        Tally tally = new Tally("GPD " + shape + ", n = 2000");
        for (int i = 0; i < 400; i++) {
            Tail tail = Tail.fromTop(Samples.drawTop(random, 159, 2000, Samples.generalisedPareto(shape)), 2000);
            try {
                ProfileRegion region = GpdFit.of(tail).region(NINETY_FIVE);
                tally.add("shape", region.estimate(TailModel::shape).covers(shape));
                tally.add("endpoint", region.estimate(TailModel::endpoint).covers(-1 / shape));
                tally.add("undefined", false);
            } catch (UndefinedException e) {
                tally.add("undefined", true);
            }
        }
        tally.expectBetween("shape", 89, 98);
        tally.expectBetween("endpoint", 87, 99);
        tally.expectBetween("undefined", 0, 5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void cappedClaimsAreFittedBeforeTheirLimits(boolean mixed) {
        Tally tally = new Tally("Pareto 0.5, n = 5000, " + (mixed ? "limits 3, 10 and 50" : "limit 10"));
        double[] limits = mixed ? new double[] {3, 10, 50} : new double[] {10};
        for (int i = 0; i < 400; i++) {
            double[] paid = Samples.drawTop(random, 800, 5000, Samples.pareto(0.5));
            double floor = paid[800];
            boolean[] capped = new boolean[paid.length];
            for (int j = 0; j < paid.length; j++) {
                double limit = limits[random.nextInt(limits.length)];
                capped[j] = paid[j] >= limit;
                paid[j] = Math.min(paid[j], limit);
            }
            Tail plain = Tail.largest(paid, 292);
            Tail tail = Tail.fromTop(paid, capped, floor, 5000).raisedTo(plain.threshold());
            ProfileRegion region = GpdFit.of(tail).region(NINETY_FIVE);
            tally.add("plain Hill", Hill.of(plain).index());
            tally.add("corrected Hill", Hill.of(tail).index());
            tally.add("mean shape", region.model().shape());
            tally.add("shape", region.estimate(TailModel::shape).covers(0.5));
            tally.add("VaR", region.estimate(model -> model.quantile(0.005)).covers(Math.sqrt(200)));
        }
        if (!mixed) {
            tally.expectNear("plain Hill", 0.414, 0.01);
            tally.expectNear("mean shape", 0.5, 0.01);
        }
        tally.expectNear("corrected Hill", 0.5, 0.01);
        tally.expectBetween("shape", 92, 98);
        tally.expectBetween("VaR", 92, 98);
    }

    @ParameterizedTest
    @CsvSource({"50, 3.8", "133, 4.2", "500, 5.2"})
    void theParetoBandRejectsTrueModelsAtItsLevel(int k, double percent) {
        Tally tally = new Tally("Pareto band, k = " + k);
        for (int i = 0; i < 1500; i++) {
            Tail tail = Tail.above(Samples.draw(random, k, Samples.pareto(0.5)), 1);
            tally.add("rejected", QqBand.of(Hill.of(tail)).rejected());
        }
        tally.expectNear("rejected", percent, 1.5);
    }

    @ParameterizedTest
    @CsvSource({"50, 1, 1000", "159, -0.2, 1000", "500, 0.5, 600", "2000, 0, 300"})
    void theGpdBandRejectsTrueModelsAtItsLevel(int k, double shape, int samples) {
        Tally tally = new Tally("GPD band, k = " + k + ", shape " + shape);
        for (int i = 0; i < samples; i++) {
            Tail tail = Tail.above(Samples.draw(random, k, Samples.generalisedPareto(shape)), 0);
            tally.add("rejected", QqBand.of(GpdFit.of(tail)).rejected());
        }
        tally.expectBetween("rejected", 1.5, 8);
    }

    @Test
    void aFitIsRejectedExactlyWhenAClaimLeavesTheBand() {
        double[] smooth = Samples.ideal(500, Samples.pareto(0.5));
        double[] humped = Arrays.stream(smooth).map(x -> x > 2 ? x + 3 : x).toArray();
        for (double[] claims : new double[][] {smooth, humped}) {
            QqBand band = QqBand.of(GpdFit.of(Tail.above(claims, 1)));
            boolean outside = IntStream.range(0, 500)
                    .anyMatch(rank -> !band.expected(rank).covers(claims[rank]));
            assertThat(band.rejected()).isEqualTo(outside).isEqualTo(Arrays.equals(claims, humped));
        }
    }

    @Test
    void cappedClaimsCannotBeTested() {
        boolean[] capped = new boolean[500];
        capped[0] = true;
        Tail tail = Tail.above(Samples.ideal(500, Samples.pareto(0.5)), capped, 1);
        assertThatThrownBy(() -> QqBand.of(GpdFit.of(tail))).hasMessageContaining("capped");
    }

    @Test
    void theMedianOfAHundredClaimsLiesBetweenTheFortiethAndTheSixtyFirst() {
        Estimate median = EmpiricalQuantile.of(rank -> 100 - rank, 100, 0.5, NINETY_FIVE);
        assertThat(median).isEqualTo(new Estimate(50, 40, 61));
        assertThat(EmpiricalQuantile.of(rank -> 100 - rank, 100, 1 - 0.99, NINETY_FIVE))
                .isEqualTo(new Estimate(99, 97, Double.POSITIVE_INFINITY));
        assertThatThrownBy(() -> EmpiricalQuantile.of(rank -> 1, 99, 0.01, NINETY_FIVE))
                .hasMessageContaining("needs 100");
    }
}
