package dev.tailwatch.math.threshold;

import java.util.SplittableRandom;

/** The double bootstrap. Only the top of each resample matters, so only the top is drawn. */
final class DoubleBootstrap {

    private static final int RESAMPLES = 200;
    private static final long SEED = 2001;

    private DoubleBootstrap() {}

    static double choose(LogClaims claims, long n) {
        double larger = Math.floor(Math.pow((double) n, 0.9));
        double smaller = Math.floor(larger * larger / n);
        SplittableRandom random = new SplittableRandom(SEED);
        double k1 = minimiser(claims, n, larger, random);
        double k2 = minimiser(claims, n, smaller, random);
        double ratio = Math.log(k1) / Math.log(larger);
        return k1 * k1 / k2 * Math.pow(2 / ratio - 1, 2 * (ratio - 1));
    }

    /** The k with the least mean of (M(k) - 2H(k)²)² over resamples of one size. */
    private static int minimiser(LogClaims claims, long n, double size, SplittableRandom random) {
        int lowest = (int) Math.ceil(Math.log(size));
        // The second limit binds only on a book so large that the claims read are less than its upper half.
        int highest = Math.max(lowest, (int) Math.min(size / Math.log(size), 0.9 * claims.size() * size / n));
        double[] error = new double[highest + 1];
        for (int resample = 0; resample < RESAMPLES; resample++) {
            double logSurvival = 0;
            double sum = 0;
            double squares = 0;
            for (int k = 0; k <= highest; k++) {
                // Rényi's representation gives the order statistics of uniforms one at a time, smallest first.
                logSurvival += Math.log(1 - random.nextDouble()) / (size - k);
                double rank = 1 + (1 - Math.exp(logSurvival)) * n;
                double log = claims.atRank((int) Math.min(rank, claims.size()));
                if (k >= lowest) {
                    double hill = sum / k - log;
                    double second = squares / k - 2 * log * sum / k + log * log;
                    double gap = second - 2 * hill * hill;
                    error[k] += gap * gap;
                }
                sum += log;
                squares += log * log;
            }
        }
        int best = lowest;
        for (int k = lowest; k <= highest; k++) {
            if (error[k] < error[best]) {
                best = k;
            }
        }
        return best;
    }
}
