package dev.tailwatch.math.truncation;

import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.Tail;
import java.util.Arrays;

/**
 * Claims X that were recorded only because each stayed at or below its own bound Y. Larger ones are absent, not
 * capped. Instances are immutable.
 */
public final class TruncatedSample {

    private final double[] amounts;
    private final double[] bounds;
    private final double[] sortedAmounts;
    private final double[] sortedBounds;

    private TruncatedSample(double[] amounts, double[] bounds) {
        this.amounts = amounts.clone();
        this.bounds = bounds.clone();
        this.sortedAmounts = Arrays.stream(amounts).sorted().toArray();
        this.sortedBounds = Arrays.stream(bounds).sorted().toArray();
    }

    /**
     * {@return the sample}
     *
     * @param amounts the claims, positive and in any order
     * @param bounds each claim's bound, which is infinite for one that would have been recorded at any size
     * @throws UndefinedException if a claim is above its bound
     */
    public static TruncatedSample of(double[] amounts, double[] bounds) {
        if (amounts.length != bounds.length) {
            throw new IllegalArgumentException(
                    "There are " + amounts.length + " claims but " + bounds.length + " bounds");
        }
        for (int i = 0; i < amounts.length; i++) {
            if (!(amounts[i] > 0 && Double.isFinite(amounts[i]))) {
                throw new IllegalArgumentException("A claim must be positive and finite, not " + amounts[i]);
            }
            if (!(amounts[i] <= bounds[i])) {
                throw new UndefinedException(
                        "a claim is above its truncation bound, so the feed is not truncated there");
            }
        }
        return new TruncatedSample(amounts, bounds);
    }

    /** {@return the number of claims} */
    public int size() {
        return amounts.length;
    }

    /** {@return the tail of the {@linkplain Tail#defaultSize usual number} of claims, as {@link #tail(int)}} */
    public TruncatedTail tail() {
        return tail(Tail.defaultSize(size()));
    }

    /**
     * {@return the true tail, by the method that suits the bounds} That is {@link RandomBoundsTail} if the largest
     * bounds are finite and mostly distinct, and otherwise {@link FixedBoundsTail}.
     *
     * @param k the number of claims in the tail
     */
    public TruncatedTail tail(int k) {
        double[] top = Arrays.copyOfRange(sortedBounds, Math.max(0, size() - k), size());
        boolean continuous = 2 * Arrays.stream(top).distinct().count() > top.length
                && Arrays.stream(top).allMatch(Double::isFinite);
        return continuous ? RandomBoundsTail.of(this, k) : FixedBoundsTail.of(this, k);
    }

    /**
     * {@return Lynden-Bell's (1971) distribution function of all claims, recorded or not} It is the product of 1 −
     * d(v)/R(v) over the amounts v above x, where d(v) claims equal v and R(v) have X ≤ v ≤ Y.
     *
     * @param amount x
     */
    public double distribution(double amount) {
        double[] masses = massesAbove(amount);
        return masses[masses.length - 1];
    }

    /**
     * {@return the mean of ln(X/t) above t under {@link #distribution}, a tail index that assumes nothing of the bounds
     * (Worms and Worms 2016)}
     *
     * @param threshold t, positive
     * @throws UndefinedException if no claim is above it
     */
    public double weightedHill(double threshold) {
        double[] masses = massesAbove(threshold);
        int above = masses.length - 1;
        if (above == 0) {
            throw new UndefinedException("no claim is above the threshold");
        }
        double sum = 0;
        for (int rank = 0; rank < above; rank++) {
            sum += masses[rank] * Math.log(sortedAmounts[size() - 1 - rank] / threshold);
        }
        return sum / (1 - masses[above]);
    }

    /** The mass of each claim above an amount, largest first, and then all that is left. */
    private double[] massesAbove(double amount) {
        int above = (int) Arrays.stream(sortedAmounts).filter(x -> x > amount).count();
        double[] masses = new double[above + 1];
        double left = 1;
        int boundsReached = 0;
        for (int rank = 0; rank < above; rank++) {
            while (boundsReached < size()
                    && sortedBounds[size() - 1 - boundsReached] >= sortedAmounts[size() - 1 - rank]) {
                boundsReached++;
            }
            // Taking tied claims out one at a time multiplies out to 1 − d/R.
            masses[rank] = left / (boundsReached - rank);
            left -= masses[rank];
        }
        masses[above] = left;
        return masses;
    }

    double amount(int claim) {
        return amounts[claim];
    }

    double bound(int claim) {
        return bounds[claim];
    }

    Tail largestAmounts(int k) {
        return Tail.largest(sortedAmounts, k);
    }

    Tail largestBounds(int k) {
        return Tail.largest(sortedBounds, k);
    }
}
