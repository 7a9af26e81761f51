package dev.tailwatch.math.cluster;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Where the k claims above a threshold stand among n claims in order of occurrence. Instances are immutable. */
public final class Exceedances {

    private final long[] positions;
    private final long sampleSize;

    private Exceedances(long[] positions, long sampleSize) {
        this.positions = positions;
        this.sampleSize = sampleSize;
    }

    /**
     * {@return the claims strictly above a threshold}
     *
     * @param series all claims, in order of occurrence
     * @param threshold u
     */
    public static Exceedances above(double[] series, double threshold) {
        return new Exceedances(
                IntStream.range(0, series.length)
                        .filter(i -> series[i] > threshold)
                        .asLongStream()
                        .toArray(),
                series.length);
    }

    /**
     * {@return exceedances at known places}
     *
     * @param positions rising, from 0 to n − 1
     * @param sampleSize n
     */
    public static Exceedances at(long[] positions, long sampleSize) {
        long previous = -1;
        for (long position : positions) {
            if (position <= previous || position >= sampleSize) {
                throw new IllegalArgumentException("Positions must rise from 0 and stay below " + sampleSize + ", but "
                        + position + " follows " + previous);
            }
            previous = position;
        }
        return new Exceedances(positions.clone(), sampleSize);
    }

    /** {@return k} */
    public int size() {
        return positions.length;
    }

    /** {@return n} */
    public long sampleSize() {
        return sampleSize;
    }

    /**
     * {@return the number of exceedances in each cluster, in order of occurrence}
     *
     * @param runLength a gap in position above this starts a new cluster
     */
    public int[] clusterSizes(long runLength) {
        int[] sizes = new int[size()];
        int clusters = 0;
        for (int i = 0; i < size(); i++) {
            if (i == 0 || positions[i] - positions[i - 1] > runLength) {
                clusters++;
            }
            sizes[clusters - 1]++;
        }
        return Arrays.copyOf(sizes, clusters);
    }

    long[] gaps() {
        return IntStream.range(1, size())
                .mapToLong(i -> positions[i] - positions[i - 1])
                .toArray();
    }

    /** The number of exceedances in each complete block that has any. */
    int[] blockCounts(long blockLength) {
        long end = sampleSize / blockLength * blockLength;
        long[] blocks = Arrays.stream(positions)
                .filter(position -> position < end)
                .map(position -> position / blockLength)
                .toArray();
        return new Exceedances(blocks, sampleSize).clusterSizes(0);
    }
}
