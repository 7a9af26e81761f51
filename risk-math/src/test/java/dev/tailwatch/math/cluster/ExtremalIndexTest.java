package dev.tailwatch.math.cluster;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.Tally;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.Tail;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtremalIndexTest {

    private final SplittableRandom random = new SplittableRandom(2003);

    /** X = max((1 − θ)·previous, θZ) has unit Fréchet margins and extremal index θ. */
    private double[] series(int n, double theta) {
        double[] series = new double[n];
        double previous = -1 / Math.log(random.nextDouble());
        for (int i = 0; i < n; i++) {
            series[i] = Math.max((1 - theta) * previous, -theta / Math.log(random.nextDouble()));
            previous = series[i];
        }
        return series;
    }

    private static double exceededBy(double share) {
        return -1 / Math.log1p(-share);
    }

    @Test
    void aLastingRiseInTheRateOfIndependentLargeClaimsIsSeldomTakenForClusters() {
        SplittableRandom own = new SplittableRandom(60);
        int widened = 0;
        for (int run = 0; run < 100; run++) {
            long[] positions = LongStream.range(0, 10_000)
                    .filter(claim -> own.nextDouble() < (claim < 7_500 ? 0.035 : 0.08))
                    .toArray();
            widened += ExtremalIndex.of(Exceedances.at(positions, 10_000)).widening() > 1 ? 1 : 0;
        }
        assertThat(widened).isLessThan(20);
    }

    @Test
    void theIntervalsFormulaGivesTheWorkedFigure() {
        assertThat(GapSums.of(new long[] {1, 1, 17, 1, 29, 1, 1, 38}, 0, 8).index())
                .isCloseTo(0.704575, within(5e-7));
        assertThat(GapSums.of(new long[] {1, 2, 2}, 0, 3).index()).isCloseTo(2 * 25.0 / (3 * 9), within(1e-15));
    }

    @Test
    void allThreeEstimatorsFindClustersOfTwo() {
        Tally tally = new Tally("θ = 0.5, n = 20000");
        for (int i = 0; i < 200; i++) {
            ExtremalIndex index = ExtremalIndex.of(Exceedances.above(series(20_000, 0.5), exceededBy(737 / 20_000.0)));
            tally.add("mean intervals", index.intervals(NINETY_FIVE).value());
            tally.add("mean blocks", index.blocks(NINETY_FIVE).value());
            tally.add("mean runs", index.runs(NINETY_FIVE).value());
            tally.add("intervals", index.intervals(NINETY_FIVE).covers(0.5));
            tally.add("blocks", index.blocks(NINETY_FIVE).covers(0.5));
            tally.add("runs", index.runs(NINETY_FIVE).covers(0.5));
        }
        tally.expectNear("mean intervals", 0.50, 0.02);
        tally.expectNear("mean blocks", 0.52, 0.02);
        tally.expectNear("mean runs", 0.48, 0.02);
        tally.expectBetween("intervals", 92, 100);
        tally.expectBetween("runs", 92, 100);
        tally.expectBetween("blocks", 80, 98);
    }

    @Test
    void theIntervalStillCoversWhenClustersAreTooManyToResample() {
        Tally tally = new Tally("θ = 0.5, 2500 clusters");
        for (int i = 0; i < 200; i++) {
            long[] positions = new long[5000];
            for (int j = 1; j < positions.length; j++) {
                positions[j] =
                        positions[j - 1] + 1 + (random.nextBoolean() ? 0 : (long) (1e4 * random.nextExponential()));
            }
            Exceedances exceedances = Exceedances.at(positions, positions[4999] + 1);
            tally.add(
                    "intervals",
                    ExtremalIndex.of(exceedances).intervals(NINETY_FIVE).covers(0.5));
        }
        tally.expectBetween("intervals", 92, 100);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.8, 0.5, 0.25})
    void widenedIntervalsCoverAndIndependentClaimsAreLeftAlone(double theta) {
        Tally tally = new Tally("θ = " + theta + ", n = 2000");
        for (int i = 0; i < 400; i++) {
            double[] claims = Arrays.stream(series(2000, theta)).map(Math::sqrt).toArray();
            Tail tail = Tail.of(claims);
            double widening = ExtremalIndex.of(Exceedances.above(claims, tail.threshold()))
                    .widening();
            Estimate quantile = GpdFit.of(tail).region(NINETY_FIVE, widening).estimate(model -> model.quantile(0.005));
            tally.add("widened", widening > 1);
            tally.add("VaR", quantile.covers(Math.sqrt(exceededBy(0.005))));
        }
        tally.expectBetween("widened", 0, theta == 1 ? 5 : 100);
        tally.expectBetween("VaR", 91, 98);
    }

    @Test
    void aHigherConfidenceGivesAWiderInterval() {
        ExtremalIndex index = ExtremalIndex.of(Exceedances.above(series(5000, 0.3), exceededBy(0.05)));
        assertThat(index.intervals(new Confidence(0.999)).upper())
                .isGreaterThan(index.intervals(NINETY_FIVE).upper());
    }

    @Test
    void theReturnProbabilityInvertsTheLawOfTheYearlyMaximum() {
        assertThat(Math.pow(1 - ExtremalIndex.returnProbability(200, 98.5), 98.5))
                .isCloseTo(0.995, within(1e-13));
    }

    @Test
    void tooFewOrEvenlySpacedExceedancesGiveAReason() {
        long[] even = LongStream.range(0, 30).map(i -> 10 * i).toArray();
        assertThatThrownBy(() -> ExtremalIndex.of(Exceedances.at(Arrays.copyOf(even, 29), 300)))
                .hasMessageContaining("needs 30");
        assertThatThrownBy(() -> ExtremalIndex.of(Exceedances.at(even, 300)).blocks(NINETY_FIVE))
                .hasMessageContaining("every complete block");
    }

    @TestFactory
    Stream<DynamicTest> theIntervalsEstimateAgreesWithThePeer() {
        return Reference.cases("extremal_index.json", "intervals-", peer -> {
            Exceedances exceedances = Exceedances.above(peer.data(), peer.parameter("threshold"));
            peer.expect("n", (double) exceedances.sampleSize());
            peer.expect("exceedances", exceedances.size());
            peer.expect(
                    "theta",
                    ExtremalIndex.of(exceedances).intervals(NINETY_FIVE).value());
        });
    }

    @TestFactory
    Stream<DynamicTest> runsAgreeAtThePeersRunLength() {
        return Reference.cases("extremal_index.json", "runs-", peer -> {
            Exceedances exceedances = Exceedances.above(peer.data(), peer.parameter("threshold"));
            int clusters = exceedances.clusterSizes((long) peer.parameter("run_length")).length;
            peer.expect("clusters", clusters);
            peer.expect("theta", (double) clusters / exceedances.size());
        });
    }

    @TestFactory
    Stream<DynamicTest> blocksAgreeAtThePeersBlockLength() {
        return Reference.cases("extremal_index.json", "blocks-", peer -> {
            double[] rows = Arrays.copyOf(peer.data(), (int) peer.parameter("rows_used"));
            Exceedances exceedances = Exceedances.above(rows, peer.parameter("threshold"));
            long length = (long) peer.parameter("block_length");
            int occupied = exceedances.blockCounts(length).length;
            peer.expect("exceedances", exceedances.size());
            peer.expect("blocks_with_exceedance", occupied);
            peer.expect("theta_ratio", (double) occupied / exceedances.size());
            peer.expect("theta_log", ExtremalIndex.blocksIndex(exceedances, length));
        });
    }
}
