package dev.tailwatch.math.cluster;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import org.apache.commons.math3.special.Beta;

/**
 * The extremal index θ: 1 when large claims come singly, and otherwise one over the mean size of their clusters.
 *
 * <p>The main estimate is the intervals estimator of Ferro and Segers (2003), which has nothing to tune. Over the k − 1
 * gaps T between exceedances, θ = 2(Σ(T − 1))²/((k − 1)Σ(T − 1)(T − 2)), or 2(ΣT)²/((k − 1)ΣT²) if no gap is above 2.
 * Estimates are capped at 1. Instances are immutable, and resampling is seeded.
 */
public final class ExtremalIndex {

    /** The fewest exceedances that give an estimate. */
    public static final int MINIMUM_EXCEEDANCES = 30;

    private static final int MOST_STRETCHES = 10;
    private static final int EXCEEDANCES_A_STRETCH = 40;

    private final Exceedances exceedances;
    private final long runLength;
    private final ClusterBootstrap bootstrap;

    private ExtremalIndex(Exceedances exceedances) {
        this.exceedances = exceedances;
        long[] gaps = exceedances.gaps();
        long[] ascending = gaps.clone();
        Arrays.sort(ascending);
        int separating = (int) (Math.min(1, GapSums.of(gaps, 0, gaps.length).index()) * exceedances.size());
        runLength = separating < gaps.length ? ascending[gaps.length - 1 - separating] : 0;
        bootstrap = ClusterBootstrap.of(gaps, runLength);
    }

    /**
     * {@return the estimates}
     *
     * @param exceedances where the large claims stand
     * @throws UndefinedException with fewer than 30 exceedances
     */
    public static ExtremalIndex of(Exceedances exceedances) {
        if (exceedances.size() < MINIMUM_EXCEEDANCES) {
            throw new UndefinedException("the extremal index needs " + MINIMUM_EXCEEDANCES
                    + " claims above the threshold, and has " + exceedances.size());
        }
        return new ExtremalIndex(exceedances);
    }

    /**
     * {@return the intervals estimate, with an interval from resampling clusters}
     *
     * @param confidence the level of the interval
     */
    public Estimate intervals(Confidence confidence) {
        return bootstrap.interval(confidence);
    }

    /** {@return the longest gap within a cluster: the (⌊θk⌋ + 1)-th largest gap, or 0 if there are too few} */
    public long runLength() {
        return runLength;
    }

    /**
     * {@return the runs estimate: clusters at the {@link #runLength} over exceedances} The intervals estimate sets that
     * length, so the two share an interval, stretched if need be to hold this one.
     *
     * @param confidence the level of the interval
     */
    public Estimate runs(Confidence confidence) {
        double index = (double) exceedances.clusterSizes(runLength).length / exceedances.size();
        return intervals(confidence).around(index);
    }

    /**
     * {@return the blocks estimate ln(1 − B/b)/(r ln(1 − k/n)), where B of b blocks of r = ⌊n/k⌋ claims hold an
     * exceedance} The interval is by the delta method on ln θ, taking blocks as independent.
     *
     * @param confidence the level of the interval
     * @throws UndefinedException if every block holds an exceedance, or none does
     */
    public Estimate blocks(Confidence confidence) {
        long length = exceedances.sampleSize() / exceedances.size();
        double index = blocksIndex(exceedances, length);
        int[] counts = exceedances.blockCounts(length);
        long blocks = exceedances.sampleSize() / length;
        double occupied = (double) counts.length / blocks;
        double rate = (double) exceedances.size() / exceedances.sampleSize();
        double byOccupied = -1 / ((1 - occupied) * Math.log1p(-occupied));
        double byCount = 1 / (length * (1 - rate) * Math.log1p(-rate));
        double empty = -byOccupied * occupied - byCount * length * rate;
        double squares = (blocks - counts.length) * empty * empty;
        for (int count : counts) {
            squares += Math.pow(empty + byOccupied + byCount * count, 2);
        }
        double factor = Math.exp(confidence.z() * Math.sqrt(squares) / blocks);
        return new Estimate(Math.min(1, index), Math.min(1, index / factor), Math.min(1, index * factor));
    }

    static double blocksIndex(Exceedances exceedances, long length) {
        long blocks = exceedances.sampleSize() / length;
        int occupied = exceedances.blockCounts(length).length;
        if (occupied == blocks || occupied == 0) {
            throw new UndefinedException(
                    (occupied == 0 ? "no" : "every") + " complete block of claims holds one above the threshold");
        }
        return Math.log1p(-(double) occupied / blocks)
                / (length * Math.log1p(-(double) exceedances.size() / exceedances.sampleSize()));
    }

    /**
     * Claims show clustering if the 95% interval of the intervals estimate lies below what a {@link #slowChange} gives, or
     * if more gaps are short than independent claims would give once in a hundred times. The second test sees mild
     * clustering that the first misses. Short is up to a tenth of the mean gap, and at least 1.
     */
    private boolean clustered() {
        int k = exceedances.size();
        long shortGap = Math.max(1, exceedances.sampleSize() / k / 10);
        int shortGaps = k - exceedances.clusterSizes(shortGap).length;
        double chance = 1 - Math.pow(1 - (double) k / exceedances.sampleSize(), (double) shortGap);
        return intervals(Confidence.NINETY_FIVE).upper() < slowChange()
                || (shortGaps > 0 && Beta.regularizedBeta(chance, shortGaps, k - shortGaps) < 0.01);
    }

    /**
     * What the intervals estimator tends to for independent claims whose rate of exceedances λ differs between long
     * stretches: 1/(Eλ·E(1/λ)). A tail that has just turned heavier is not clustered, and wider intervals would hide it.
     */
    private double slowChange() {
        int stretches = Math.max(1, Math.min(MOST_STRETCHES, exceedances.size() / EXCEEDANCES_A_STRETCH));
        int[] counts = exceedances.blockCounts(exceedances.sampleSize() / stretches);
        if (stretches == 1 || counts.length < stretches) {
            return 1;
        }
        // For a Poisson count c, 1/(c + 1) is all but unbiased for 1/λ.
        double inverse = Arrays.stream(counts)
                .mapToDouble(count -> 1.0 / (count + 1))
                .average()
                .orElseThrow();
        return Math.min(1, 1 / (inverse * Arrays.stream(counts).average().orElseThrow()));
    }

    /**
     * {@return the factor on the deviance cut-off of a tail fit to these claims}
     *
     * <p>With cluster sizes c and D = Σc²/k it is 1.5D − 0.5, a rule calibrated by simulation. It is 1 unless the claims
     * show significant clustering: chance alone puts some independent claims close together, and would widen every interval.
     */
    public double widening() {
        if (!clustered()) {
            return 1;
        }
        double squares = Arrays.stream(exceedances.clusterSizes(runLength))
                .mapToDouble(size -> (double) size * size)
                .sum();
        return 1.5 * squares / exceedances.size() - 0.5;
    }

    /**
     * {@return the tail probability of one claim at which a year's largest has a given return period: 1 − (1 −
     * 1/T)<sup>1/(Nθ)</sup>}
     *
     * @param years the return period T, above 1
     * @param clustersPerYear Nθ, the claims a year times the extremal index
     */
    public static double returnProbability(double years, double clustersPerYear) {
        if (!(years > 1 && clustersPerYear > 0)) {
            throw new IllegalArgumentException(
                    "A return period is above 1 and a yearly rate above 0, not " + years + " and " + clustersPerYear);
        }
        return -Math.expm1(Math.log1p(-1 / years) / clustersPerYear);
    }
}
