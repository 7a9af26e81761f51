package dev.tailwatch.math.dependence;

import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.KendallsCorrelation;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * Pairs of losses with their margins taken out. Each loss becomes its return period in claims, Y = (n + 1)/(n + 1 −
 * rank), where the smallest has rank 1 and ties share their mean rank. Instances are immutable.
 */
public final class RankedPairs {

    private static final int LEAST_PAIRS = 200;

    private final double[] first;
    private final double[] second;
    private final double[] sortedMinima;

    private RankedPairs(double[] first, double[] second) {
        this.first = first;
        this.second = second;
        this.sortedMinima = new double[first.length];
        Arrays.setAll(sortedMinima, i -> Math.min(first[i], second[i]));
        Arrays.sort(sortedMinima);
    }

    /**
     * {@return the pairs, ranked}
     *
     * @param first the losses of one line
     * @param second those of the other, from the same events in the same order
     * @throws UndefinedException with fewer than 200 pairs, or if a line's losses are all equal
     */
    public static RankedPairs of(double[] first, double[] second) {
        if (first.length != second.length) {
            throw new IllegalArgumentException(
                    "Pairs need two lists of one length, not " + first.length + " and " + second.length);
        }
        if (first.length < LEAST_PAIRS) {
            throw new UndefinedException("tail dependence needs " + LEAST_PAIRS
                    + " claims with a loss in both parts, and has " + first.length);
        }
        return new RankedPairs(returnPeriods(first), returnPeriods(second));
    }

    private static double[] returnPeriods(double[] losses) {
        int n = losses.length;
        double[] sorted = losses.clone();
        Arrays.sort(sorted);
        if (!(Double.isFinite(sorted[0]) && Double.isFinite(sorted[n - 1]))) {
            throw new IllegalArgumentException(
                    "Losses must be finite, but run from " + sorted[0] + " to " + sorted[n - 1]);
        }
        if (sorted[0] == sorted[n - 1]) {
            throw new UndefinedException("the losses of one part are all equal");
        }
        double[] byPosition = new double[n];
        for (int from = 0, to = 0; from < n; from = to) {
            while (to < n && sorted[to] == sorted[from]) {
                to++;
            }
            Arrays.fill(byPosition, from, to, (n + 1) / (n + 1 - (from + 1.0 + to) / 2));
        }
        double[] periods = new double[n];
        Arrays.setAll(periods, i -> byPosition[Arrays.binarySearch(sorted, losses[i])]);
        return periods;
    }

    /** {@return n} */
    public int size() {
        return first.length;
    }

    /**
     * {@return Y of the first line}
     *
     * @param pair its position in the input
     */
    public double first(int pair) {
        return first[pair];
    }

    /**
     * {@return Y of the second line}
     *
     * @param pair its position in the input
     */
    public double second(int pair) {
        return second[pair];
    }

    /** {@return the dependence of the 2√n pairs that are most extreme in both lines} */
    public TailDependence tail() {
        return tail((int) Math.round(2 * Math.sqrt(size())));
    }

    /**
     * {@return the dependence of the m pairs with the largest min(Y1, Y2)}
     *
     * @param m from 1 to n − 1
     */
    public TailDependence tail(int m) {
        if (m < 1 || m >= size()) {
            throw new IllegalArgumentException("A tail holds from 1 to " + (size() - 1) + " pairs, not " + m);
        }
        return tail(m, sortedMinima[size() - 1 - m]);
    }

    /**
     * {@return the dependence of the pairs that are above a quantile in both lines}
     *
     * @param level the quantile's level, such as 0.9
     * @throws UndefinedException if there is no such pair
     */
    public TailDependence tailAbove(double level) {
        if (!(level > 0 && level < 1)) {
            throw new IllegalArgumentException("A level lies between 0 and 1, not " + level);
        }
        double threshold = 1 / (1 - level);
        return tail(countAbove(threshold, threshold), threshold);
    }

    private TailDependence tail(int m, double threshold) {
        double sum = 0;
        for (int i = size() - m; i < size(); i++) {
            sum += Math.log(sortedMinima[i] / threshold);
        }
        if (sum == 0) {
            throw new UndefinedException("no pair stands out above the rest in both parts");
        }
        return new TailDependence(this, m, threshold, sum / m);
    }

    /** {@return Kendall's τ-b, a correlation of all the pairs that says little about the largest} */
    public double kendallTau() {
        return new KendallsCorrelation().correlation(first, second);
    }

    /** {@return Spearman's ρ} */
    public double spearmanRho() {
        // 1/Y is linear in the rank.
        return new PearsonsCorrelation()
                .correlation(
                        Arrays.stream(first).map(y -> 1 / y).toArray(),
                        Arrays.stream(second).map(y -> 1 / y).toArray());
    }

    int countAbove(double firstPeriod, double secondPeriod) {
        return (int) IntStream.range(0, size())
                .filter(i -> first[i] > firstPeriod && second[i] > secondPeriod)
                .count();
    }
}
