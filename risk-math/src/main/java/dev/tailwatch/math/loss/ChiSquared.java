package dev.tailwatch.math.loss;

import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.special.Erf;

/** Quantiles of the χ² law, at a cost that does not grow with the degrees of freedom. */
final class ChiSquared {

    /** From here on the cube-root approximation is right to six digits. */
    private static final double MANY = 2000;

    private ChiSquared() {}

    static double quantile(double freedom, double probability) {
        return freedom < MANY
                ? new ChiSquaredDistribution(null, freedom, 1e-12).inverseCumulativeProbability(probability)
                : freedom * overFreedom(freedom, Math.sqrt(2) * Erf.erfInv(2 * probability - 1));
    }

    /** The quantile at a normal score, over the degrees of freedom (Wilson and Hilferty 1931); kept positive. */
    static double overFreedom(double freedom, double score) {
        double variance = 2 / (9 * freedom);
        double root = Math.max(0.1, 1 - variance + score * Math.sqrt(variance));
        return root * root * root;
    }
}
