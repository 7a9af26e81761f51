package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.function.LongToDoubleFunction;
import org.apache.commons.math3.special.Beta;

/**
 * A quantile read from the claims themselves, for levels below the threshold. The number of claims above the true
 * quantile is binomial whatever their law, which gives an interval between two order statistics.
 */
public final class EmpiricalQuantile {

    private EmpiricalQuantile() {}

    /**
     * {@return the smallest claim with at most a share p of the claims above it} The interval runs from 0, or is
     * unbounded above, where the claims are too few to close it.
     *
     * @param claims the amount at each rank, 0 being the largest
     * @param sampleSize n
     * @param tailProbability p, above 0 and at most 1
     * @param confidence the least level of the interval
     * @throws UndefinedException for fewer than 1/p claims
     */
    public static Estimate of(
            LongToDoubleFunction claims, long sampleSize, double tailProbability, Confidence confidence) {
        TailModel.requireProbability(tailProbability);
        // 1 − 0.9 is a hair under 0.1, which must not cost a rank.
        long rank = (long) (sampleSize * tailProbability * (1 + 1e-12));
        if (rank == 0) {
            throw new UndefinedException(
                    "this level needs " + Math.round(1 / tailProbability) + " claims, and there are " + sampleSize);
        }
        long fewest = binomialQuantile(sampleSize, tailProbability, confidence.tailProbability());
        long most = binomialQuantile(sampleSize, tailProbability, 1 - confidence.tailProbability());
        rank = Math.min(rank, sampleSize - 1);
        return new Estimate(
                claims.applyAsDouble(rank),
                most >= sampleSize ? 0 : claims.applyAsDouble(Math.max(most, rank)),
                fewest == 0 ? Double.POSITIVE_INFINITY : claims.applyAsDouble(Math.min(fewest - 1, rank)));
    }

    /** By bisection, since the library's binomial law stops at two billion trials. */
    private static long binomialQuantile(long n, double p, double level) {
        long low = 0;
        long high = n;
        while (low < high) {
            long middle = low + (high - low) / 2;
            if (1 - Beta.regularizedBeta(p, middle + 1.0, (double) (n - middle)) >= level) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
