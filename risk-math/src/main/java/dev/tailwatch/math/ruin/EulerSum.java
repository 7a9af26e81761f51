package dev.tailwatch.math.ruin;

import org.apache.commons.math3.complex.Complex;

/**
 * The Euler method of Laplace inversion (Abate and Whitt 1995): f(t) ≈ exp(A/2)/t · Σ w_j·Re f̂(s_j), with the first
 * term halved.
 */
final class EulerSum {

    /** A. The method adds exp(−A)·f(3t) to the result and magnifies rounding by exp(A/2). */
    static final double DAMPING = 16;

    static final int FIRST_TERMS = 20;

    private EulerSum() {}

    /** s_j = (A + 2πj·i)/(2t). */
    static Complex node(int index, double time) {
        return new Complex(DAMPING / (2 * time), Math.PI * index / time);
    }

    /**
     * w_j = (−1)^j up to j = n, and that times P(Binomial(n, 1/2) ≥ j − n) after; w_0 is halved. The fading part grows
     * with n, unlike the usual fixed dozen terms, or a sharp step in f far from t would never stop ringing.
     */
    static double[] weights(int terms) {
        double[] weights = new double[2 * terms + 1];
        double remaining = 1;
        double binomial = Math.pow(0.5, terms);
        for (int j = 0; j < weights.length; j++) {
            weights[j] = j % 2 == 0 ? remaining : -remaining;
            if (j >= terms) {
                remaining -= binomial;
                binomial *= (double) (2 * terms - j) / (j - terms + 1);
            }
        }
        weights[0] /= 2;
        return weights;
    }
}
