package dev.tailwatch.math.tail;

import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The k claims strictly above a threshold, out of n. Every tail estimator needs this and no more.
 *
 * <p>A <em>capped</em> claim was recorded at its policy limit: the loss is at least that. Fits treat it as censored,
 * and so describe losses before limits. Instances are immutable.
 */
public final class Tail {

    private final double threshold;
    private final double[] amounts;
    private final boolean[] capped;
    private final int uncapped;
    private final long sampleSize;
    private final double exceedanceProbability;

    private Tail(double threshold, double[] amounts, boolean[] capped, long sampleSize, double exceedanceProbability) {
        this.threshold = threshold;
        this.amounts = amounts;
        this.capped = capped;
        this.uncapped =
                (int) IntStream.range(0, capped.length).filter(i -> !capped[i]).count();
        this.sampleSize = sampleSize;
        this.exceedanceProbability = exceedanceProbability;
    }

    /**
     * {@return the usual number of claims in the tail, n<sup>2/3</sup> rounded, and less than n}
     *
     * @param sampleSize n
     */
    public static int defaultSize(long sampleSize) {
        return (int) Math.max(0, Math.min(sampleSize - 1, Math.round(Math.pow((double) sampleSize, 2.0 / 3))));
    }

    /**
     * {@return the {@linkplain #defaultSize usual number} of largest claims}
     *
     * @param sample all claims, in any order
     */
    public static Tail of(double[] sample) {
        return largest(sample, defaultSize(sample.length));
    }

    /**
     * {@return the k largest claims over the next largest; fewer when some tie with that threshold}
     *
     * @param sample all claims, in any order
     * @param k how many
     * @throws UndefinedException unless there are more than k claims
     */
    public static Tail largest(double[] sample, int k) {
        if (k < 0) {
            throw new IllegalArgumentException("A tail cannot hold " + k + " claims");
        }
        if (k >= sample.length) {
            throw new UndefinedException("a tail of " + k + " claims needs more than the " + sample.length + " given");
        }
        double[] ascending = sample.clone();
        Arrays.sort(ascending);
        return above(ascending, ascending[sample.length - 1 - k]);
    }

    /**
     * {@return the claims strictly above a threshold}
     *
     * @param sample all claims, in any order
     * @param threshold u
     */
    public static Tail above(double[] sample, double threshold) {
        return fromTop(sample, new boolean[sample.length], threshold, sample.length);
    }

    /**
     * {@return the claims strictly above a threshold, some of them capped} Where claims are capped at or below the
     * threshold, ζ is the Kaplan–Meier (1958) survival there.
     *
     * @param sample all claims, in any order
     * @param capped whether each claim was recorded at its limit
     * @param threshold u
     */
    public static Tail above(double[] sample, boolean[] capped, double threshold) {
        double belowAll =
                Math.min(threshold, Math.nextDown(Arrays.stream(sample).min().orElse(threshold)));
        return fromTop(sample, capped, belowAll, sample.length).raisedTo(threshold);
    }

    /**
     * {@return the tail of a sample of which only the top is at hand}
     *
     * @param top the k + 1 largest claims, in any order; the smallest is the threshold
     * @param sampleSize n
     */
    public static Tail fromTop(double[] top, long sampleSize) {
        double threshold = Arrays.stream(top).min().orElseThrow(() -> new UndefinedException("there are no claims"));
        return fromTop(top, new boolean[top.length], threshold, sampleSize);
    }

    /**
     * {@return the tail over a given threshold of a sample of which only the top is at hand}
     *
     * @param top every claim above the threshold, in any order; others are ignored
     * @param capped whether each was recorded at its limit
     * @param threshold u
     * @param sampleSize n
     */
    public static Tail fromTop(double[] top, boolean[] capped, double threshold, long sampleSize) {
        if (capped.length != top.length || sampleSize < top.length) {
            throw new IllegalArgumentException(top.length + " claims need as many flags and a sample at least as large,"
                    + " not " + capped.length + " flags and a sample of " + sampleSize);
        }
        if (!Double.isFinite(threshold) || !Arrays.stream(top).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("Claims and their threshold must be finite numbers");
        }
        int[] order = largestFirst(top, capped, threshold);
        double[] amounts = new double[order.length];
        boolean[] flags = new boolean[order.length];
        for (int i = 0; i < order.length; i++) {
            amounts[i] = top[order[i]];
            flags[i] = capped[order[i]];
        }
        return new Tail(threshold, amounts, flags, sampleSize, (double) order.length / Math.max(1, sampleSize));
    }

    /** Of two equal amounts the capped one stands for the larger loss. */
    private static int[] largestFirst(double[] amounts, boolean[] capped, double above) {
        return IntStream.range(0, amounts.length)
                .filter(i -> amounts[i] > above)
                .boxed()
                .sorted((a, b) -> amounts[a] == amounts[b]
                        ? Boolean.compare(capped[b], capped[a])
                        : Double.compare(amounts[b], amounts[a]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /**
     * {@return this tail with ζ estimated elsewhere, in place of k/n}
     *
     * @param probability ζ, above 0 and at most 1
     */
    public Tail withExceedanceProbability(double probability) {
        if (!(probability > 0 && probability <= 1)) {
            throw new IllegalArgumentException(
                    "An exceedance probability is above 0 and at most 1, not " + probability);
        }
        return new Tail(threshold, amounts, capped, sampleSize, probability);
    }

    /**
     * {@return the part of this tail above a higher threshold}
     *
     * @param higher at least the present threshold
     */
    public Tail raisedTo(double higher) {
        if (!(higher >= threshold)) {
            throw new IllegalArgumentException("The threshold " + threshold + " cannot be raised to " + higher);
        }
        int k = 0;
        while (k < size() && amounts[k] > higher) {
            k++;
        }
        double probability = exceedanceProbability * k / Math.max(1, size());
        // Kaplan–Meier: each capped claim left behind hands its weight on to the claims above it.
        for (int above = Math.max(1, k); above < size(); above++) {
            probability *= capped[above] ? (above + 1.0) / above : 1;
        }
        return new Tail(
                higher, Arrays.copyOf(amounts, k), Arrays.copyOf(capped, k), sampleSize, Math.min(1, probability));
    }

    /** {@return u} */
    public double threshold() {
        return threshold;
    }

    /** {@return k, the number of claims above the threshold} */
    public int size() {
        return amounts.length;
    }

    /** {@return how many of the k claims are not capped} */
    public int uncapped() {
        return uncapped;
    }

    /** {@return n, the number of claims in all} */
    public long sampleSize() {
        return sampleSize;
    }

    /** {@return ζ, the chance that a loss is above the threshold} */
    public double exceedanceProbability() {
        return exceedanceProbability;
    }

    /**
     * {@return the amount of one claim}
     *
     * @param rank 0 for the largest, up to k − 1
     */
    public double amount(int rank) {
        return amounts[rank];
    }

    /**
     * {@return whether one claim is capped}
     *
     * @param rank 0 for the largest, up to k − 1
     */
    public boolean isCapped(int rank) {
        return capped[rank];
    }

    /** Refuses a tail too short for an estimator. */
    void require(int claims, String purpose) {
        if (size() < claims) {
            throw new UndefinedException(
                    purpose + " needs " + claims + " claims above the threshold, and has " + size());
        }
        if (uncapped < 20) {
            throw new UndefinedException(
                    purpose + " needs 20 claims above the threshold that are not capped, and has " + uncapped);
        }
    }
}
