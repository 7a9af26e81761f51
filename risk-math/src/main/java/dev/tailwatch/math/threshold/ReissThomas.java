package dev.tailwatch.math.threshold;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Minimises (1/k) Σ i^0.3 |H(i) - median(H(1..k))| over k from √n to n/5. */
final class ReissThomas {

    private static final int CANDIDATES = 40;

    private ReissThomas() {}

    static double choose(double[] hill, long n) {
        int highest = (int) Math.min(n / 5, hill.length - 1);
        double[] weights = new double[highest + 1];
        Arrays.setAll(weights, i -> Math.pow(i, 0.3));
        int best = highest;
        double least = Double.POSITIVE_INFINITY;
        // Without the lower limit the rule often stops at a handful of claims that happen to agree.
        for (int k : LogClaims.logSpaced(Math.min(Math.sqrt((double) n), highest), highest, CANDIDATES)) {
            double median = new Median().evaluate(hill, 1, k);
            double spread = 0;
            for (int i = 1; i <= k; i++) {
                spread += weights[i] * Math.abs(hill[i] - median) / k;
            }
            if (spread < least) {
                least = spread;
                best = k;
            }
        }
        return best;
    }
}
