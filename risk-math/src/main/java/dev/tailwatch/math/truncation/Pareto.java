package dev.tailwatch.math.truncation;

import dev.tailwatch.math.tail.TailModel;

/** Pareto tails by their exponent 1/γ, the scale on which truncation adds up. */
final class Pareto {

    /** An exponent this small stands for 0, a tail that does not fall at all. */
    static final double FLAT = 1e-9;

    private Pareto() {}

    static TailModel tail(double threshold, double exceedanceProbability, double exponent) {
        double index = 1 / Math.max(FLAT, exponent);
        return new TailModel(threshold, Math.min(1, exceedanceProbability), index, index * threshold);
    }

    static double index(double exponent) {
        return exponent > FLAT ? 1 / exponent : Double.POSITIVE_INFINITY;
    }
}
