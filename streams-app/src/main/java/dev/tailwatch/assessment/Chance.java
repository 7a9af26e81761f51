package dev.tailwatch.assessment;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** How often chance alone gives what was seen. */
public final class Chance {
    private Chance() {}

    /** That so many or more of some trials succeed. */
    public static double atLeast(long successes, long trials, double probability) {
        if (successes <= 0 || probability >= 1) {
            return 1;
        }
        return successes > trials || probability <= 0
                ? 0
                : Beta.regularizedBeta(probability, (double) successes, (double) (trials - successes + 1));
    }

    public static double atMost(long successes, long trials, double probability) {
        return atLeast(trials - successes, trials, 1 - probability);
    }

    /** That a normal variable is so many standard errors above its mean. */
    public static double above(double z) {
        return Erf.erfc(z / Math.sqrt(2)) / 2;
    }

    /** The same, where the standard error is itself an estimate. */
    public static double above(double t, int freedom) {
        double beyond = Beta.regularizedBeta(freedom / (freedom + t * t), freedom / 2.0, 0.5) / 2;
        return t > 0 ? beyond : 1 - beyond;
    }

    public static double ofChiSquared(double statistic, int freedom) {
        return statistic <= 0 ? 1 : Gamma.regularizedGammaQ(freedom / 2.0, statistic / 2);
    }

    /**
     * That the largest of a Pareto sample is so far above the next. The logarithm of that ratio is exponential, with the
     * mean that Hill's estimate from the others gives.
     *
     * @param others the next largest amounts, largest first; two or more
     */
    public static double ofLeap(double largest, double[] others) {
        int spacings = others.length - 1;
        double sum = 0;
        for (int i = 0; i < spacings; i++) {
            sum += (i + 2) * Math.log(others[i] / others[i + 1]);
        }
        return largest <= others[0] ? 1 : Math.pow(1 + Math.log(largest / others[0]) / sum, -spacings);
    }
}
