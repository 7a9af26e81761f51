package dev.tailwatch.math;

import org.apache.commons.math3.special.Erf;

/**
 * The two-sided level of an interval.
 *
 * @param level the probability that the interval covers the truth, strictly between 0 and 1
 */
public record Confidence(double level) {

    /** The usual level: z = 1.959964, deviance cut-off 3.841459. */
    public static final Confidence NINETY_FIVE = new Confidence(0.95);

    /**
     * Checks the level.
     *
     * @param level such as 0.95
     */
    public Confidence {
        if (!(level > 0 && level < 1)) {
            throw new IllegalArgumentException("A confidence level lies between 0 and 1, not " + level);
        }
    }

    /** {@return the probability left outside each end} */
    public double tailProbability() {
        return (1 - level) / 2;
    }

    /** {@return the standard normal quantile that leaves {@link #tailProbability()} above it} */
    public double z() {
        return Math.sqrt(2) * Erf.erfInv(level);
    }

    /** {@return the largest deviance inside a profile-likelihood interval: the χ²(1) quantile, z²} */
    public double deviance() {
        double z = z();
        return z * z;
    }
}
