package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;

/**
 * The Hill and mean-excess plots: an estimate at every threshold X(k + 1), from running sums. Where a tail model holds,
 * the first is flat and the second straight. Claims tied with the threshold stay in, with an excess of zero.
 */
public final class ThresholdPlots {

    private final Tail tail;
    private final double[] logExcesses;
    private final double[] excesses;
    private final double[] squaredExcesses;
    private final int[] uncapped;

    private ThresholdPlots(Tail tail) {
        this.tail = tail;
        logExcesses = new double[tail.size() + 1];
        excesses = new double[tail.size() + 1];
        squaredExcesses = new double[tail.size() + 1];
        uncapped = new int[tail.size() + 1];
        // Lowering the threshold by one spacing adds it to all k excesses: only positive terms, so no cancellation.
        for (int k = 1; k <= tail.size(); k++) {
            double spacing = tail.amount(k - 1) - threshold(k);
            logExcesses[k] = logExcesses[k - 1] + k * Math.log1p(spacing / threshold(k));
            excesses[k] = excesses[k - 1] + k * spacing;
            squaredExcesses[k] = squaredExcesses[k - 1] + spacing * (2 * excesses[k - 1] + k * spacing);
            uncapped[k] = uncapped[k - 1] + (tail.isCapped(k - 1) ? 0 : 1);
        }
    }

    /**
     * {@return the plots for k from 1 to the size of a tail}
     *
     * @param tail the widest tail of interest
     */
    public static ThresholdPlots of(Tail tail) {
        return new ThresholdPlots(tail);
    }

    /**
     * {@return the threshold X(k + 1)}
     *
     * @param k the number of claims in the tail
     */
    public double threshold(int k) {
        return k == tail.size() ? tail.threshold() : tail.amount(k);
    }

    /**
     * {@return {@link Hill}'s estimate, with its likelihood interval}
     *
     * @param k the number of claims in the tail
     * @param confidence the level of the interval
     * @throws UndefinedException if the threshold is not positive or all k claims are capped
     */
    public Estimate hill(int k, Confidence confidence) {
        if (threshold(k) <= 0 || uncapped[k] == 0) {
            throw new UndefinedException("the Hill estimate needs a positive threshold and a claim that is not capped");
        }
        double index = logExcesses[k] / uncapped[k];
        return new Estimate(
                index,
                index * DevianceRoots.scaleFactor(-confidence.z(), uncapped[k]),
                index * DevianceRoots.scaleFactor(confidence.z(), uncapped[k]));
    }

    /**
     * {@return the mean excess of the amounts as recorded, with a normal interval} The interval is too short when the
     * shape is 1/2 or more, where the variance is infinite.
     *
     * @param k the number of claims in the tail
     * @param confidence the level of the interval
     * @throws UndefinedException for fewer than two claims
     */
    public Estimate meanExcess(int k, Confidence confidence) {
        if (k < 2) {
            throw new UndefinedException("the mean excess needs two claims above the threshold");
        }
        double mean = excesses[k] / k;
        double reach = confidence.z() * Math.sqrt(Math.max(0, squaredExcesses[k] / k - mean * mean) / (k - 1));
        return new Estimate(mean, Math.max(0, mean - reach), mean + reach);
    }
}
