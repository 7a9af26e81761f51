package dev.tailwatch.math.ruin;

import org.apache.commons.math3.complex.Complex;

/**
 * The Euler method of Laplace inversion (Abate and Whitt 1995): f(t) ≈ exp(A/2)/t · Σ w_j·Re f̂(s_j), with the first
 * term halved.
 */
final class EulerSum {

    /** A. The method adds exp(−A)·f(3t) to the result and magnifies rounding by exp(A/2). */
    static final double DAMPING = 16;

    static final int FIRST_TERMS = 30;

    /** The last terms, which fade out by a binomial tail. */
    private static final int FADING = 12;

    private EulerSum() {}

    /** s_j = (A + 2πj·i)/(2t). */
    static Complex node(int index, double time) {
        return new Complex(DAMPING / (2 * time), Math.PI * index / time);
    }

    /** w_j = (−1)^j up to j = terms, and that times P(Binomial(12, 1/2) ≥ j − terms) after; w_0 is halved. */
    static double[] weights(int terms) {
        double[] weights = new double[terms + FADING + 1];
        double remaining = 1;
        double binomial = Math.pow(0.5, FADING);
        for (int j = 0; j < weights.length; j++) {
            weights[j] = j % 2 == 0 ? remaining : -remaining;
            if (j >= terms) {
                remaining -= binomial;
                binomial *= (double) (FADING - (j - terms)) / (j - terms + 1);
            }
        }
        weights[0] /= 2;
        return weights;
    }
}
