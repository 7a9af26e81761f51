package dev.tailwatch.math.dependence;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Ledford and Tawn's (1996) model of joint extremes: P(Y1 &gt; t, Y2 &gt; t) falls like t^(−1/η).
 *
 * <p>η is 1/2 for independent lines and 1 for lines whose largest losses come together. It is Hill's estimate from the m
 * largest min(Y1, Y2). Joint probabilities take each line's own chance of exceedance as known; for given amounts, get
 * those from {@link dev.tailwatch.math.tail.TailModel#survival}.
 */
public final class TailDependence {

    private static final int LEAST_JOINT_COUNT = 5;

    private final RankedPairs pairs;
    private final int size;
    private final double threshold;
    private final double hill;

    TailDependence(RankedPairs pairs, int size, double threshold, double hill) {
        this.pairs = pairs;
        this.size = size;
        this.threshold = threshold;
        this.hill = hill;
    }

    /** {@return m, the number of pairs in the joint tail} */
    public int size() {
        return size;
    }

    /** {@return t, the value of min(Y1, Y2) where the joint tail starts} */
    public double threshold() {
        return threshold;
    }

    /**
     * {@return η, with the interval η/(1 ± z/√m); all three are capped at 1}
     *
     * @param confidence the level of the interval
     */
    public Estimate eta(Confidence confidence) {
        double reach = confidence.z() / Math.sqrt(size);
        return new Estimate(eta(), Math.min(1, hill / (1 + reach)), reach < 1 ? Math.min(1, hill / (1 - reach)) : 1);
    }

    /** {@return χ at the threshold: the chance that one line is above it, given that the other is} */
    public double chi() {
        return size * threshold / pairs.size();
    }

    /**
     * {@return the probability that both lines exceed their amounts in one claim} The event is pulled in by a factor s
     * until it meets the data, where J pairs are counted: P = (J/n)s^(−1/η). This holds at any η.
     *
     * @param first the chance that the first line exceeds its amount
     * @param second the same for the second line
     * @param confidence the level of the interval, P·exp(±z√(1/J + (ln s/η)²/m))
     * @throws UndefinedException if J is below 5
     */
    public Estimate jointExceedance(double first, double second, Confidence confidence) {
        requireProbabilities(first, second);
        double inner = 1 / Math.max(first, second);
        double reached = Math.min(inner, threshold);
        int count = pairs.countAbove(
                reached * (Math.max(first, second) / first), reached * (Math.max(first, second) / second));
        if (count < LEAST_JOINT_COUNT) {
            throw new UndefinedException("a joint probability needs " + LEAST_JOINT_COUNT
                    + " claims that are large in both parts, and has " + count);
        }
        double decay = Math.log(inner / reached) / eta();
        return capped(
                count * Math.exp(-decay) / pairs.size(),
                confidence.z() * Math.sqrt(1.0 / count + decay * decay / size),
                Math.min(first, second));
    }

    /**
     * {@return the same probability from the spectral measure} It is twice the mean of min(w·p1, (1 − w)p2), with w =
     * Y1/(Y1 + Y2), over the m pairs with the largest Y1 + Y2.
     *
     * @param first the chance p1 that the first line exceeds its amount
     * @param second the same for the second line
     * @param confidence the level of the interval, P·exp(±z/√m)
     * @throws UndefinedException if η's interval stays below 1, where this overstates the probability many times
     */
    public Estimate spectralJointExceedance(double first, double second, Confidence confidence) {
        requireProbabilities(first, second);
        if (eta(confidence).upper() < 1) {
            throw new UndefinedException("the spectral estimate holds only where tail dependence may be 1");
        }
        double sum = IntStream.range(0, pairs.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> -pairs.first(i) - pairs.second(i))
                        .thenComparingDouble(pairs::first))
                .limit(size)
                .mapToDouble(i ->
                        Math.min(pairs.first(i) * first, pairs.second(i) * second) / (pairs.first(i) + pairs.second(i)))
                .sum();
        return capped(2 * sum / size, confidence.z() / Math.sqrt(size), Math.min(first, second));
    }

    private double eta() {
        return Math.min(1, hill);
    }

    private static Estimate capped(double value, double logReach, double cap) {
        return new Estimate(
                Math.min(cap, value),
                Math.min(cap, value * Math.exp(-logReach)),
                value == 0 ? cap : Math.min(cap, value * Math.exp(logReach)));
    }

    private static void requireProbabilities(double first, double second) {
        if (!(first > 0 && first <= 1 && second > 0 && second <= 1)) {
            throw new IllegalArgumentException(
                    "Probabilities are above 0 and at most 1, not " + first + " and " + second);
        }
    }
}
