package dev.tailwatch.math.cluster;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The sampling error of the intervals estimator, from resampling whole clusters, each with the gap before it.
 *
 * @param index the estimate, not capped
 * @param down the distance in ln θ to the lower end of a 95% interval, per unit of z
 * @param up the same to the upper end
 */
record ClusterBootstrap(double index, double down, double up) {

    private static final int RESAMPLES = 400;
    private static final long SEED = 2003;

    /** From this many clusters the resampled estimates are as good as normal, and their spread has a formula. */
    private static final int NORMAL_FROM = 2000;

    static ClusterBootstrap of(long[] gaps, long runLength) {
        List<GapSums> units = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= gaps.length; i++) {
            if (i == gaps.length || gaps[i] > runLength) {
                units.add(GapSums.of(gaps, start, i));
                start = i;
            }
        }
        GapSums all = GapSums.of(gaps, 0, gaps.length);
        return units.size() < NORMAL_FROM ? resample(units.toArray(GapSums[]::new), all) : linearise(units, all);
    }

    private static ClusterBootstrap resample(GapSums[] units, GapSums all) {
        SplittableRandom random = new SplittableRandom(SEED);
        double[] logRatios = new double[RESAMPLES];
        for (int b = 0; b < RESAMPLES; b++) {
            double count = 0;
            double first = 0;
            double second = 0;
            for (int i = 0; i < units.length; i++) {
                // A multiplication in place of nextInt's division; the bias is below one in a million.
                GapSums unit = units[(int) (((random.nextLong() >>> 32) * units.length) >>> 32)];
                count += unit.count();
                first += unit.first();
                second += unit.second();
            }
            logRatios[b] = Math.log(new GapSums(count, first, second).index() / all.index());
        }
        Arrays.sort(logRatios);
        int outside = RESAMPLES / 40;
        double z = Confidence.NINETY_FIVE.z();
        return new ClusterBootstrap(
                all.index(), Math.max(0, -logRatios[outside - 1] / z), Math.max(0, logRatios[RESAMPLES - outside] / z));
    }

    private static ClusterBootstrap linearise(List<GapSums> units, GapSums all) {
        double variance = 0;
        if (all.second() > 0) {
            for (GapSums unit : units) {
                double influence =
                        2 * unit.first() / all.first() - unit.count() / all.count() - unit.second() / all.second();
                variance += influence * influence;
            }
        }
        return new ClusterBootstrap(all.index(), Math.sqrt(variance), Math.sqrt(variance));
    }

    /** The percentile interval at 95%. Other levels stretch it by z, since 400 resamples cannot resolve 99.9%. */
    Estimate interval(Confidence confidence) {
        return new Estimate(
                Math.min(1, index),
                Math.min(1, index * Math.exp(-down * confidence.z())),
                Math.min(1, index * Math.exp(up * confidence.z())));
    }
}
