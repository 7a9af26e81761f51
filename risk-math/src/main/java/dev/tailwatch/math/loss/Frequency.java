package dev.tailwatch.math.loss;

import org.apache.commons.math3.complex.Complex;

/**
 * The number of claims in a year: negative binomial with variance λ + λ²/r, which is Poisson at 1/r = 0.
 *
 * @param mean the expected count λ
 * @param contagion 1/r, the variance of a factor shared by all the year's claims
 */
public record Frequency(double mean, double contagion) {

    /**
     * Checks the numbers.
     *
     * @param mean positive
     * @param contagion zero or more
     */
    public Frequency {
        Require.positive("The expected number of claims", mean);
        Require.nonNegative("The contagion 1/r", contagion);
    }

    /**
     * {@return Poisson counts}
     *
     * @param mean the expected count
     */
    public static Frequency poisson(double mean) {
        return new Frequency(mean, 0);
    }

    /**
     * {@return negative binomial counts}
     *
     * @param mean the expected count
     * @param size r, positive
     */
    public static Frequency negativeBinomial(double mean, double size) {
        return new Frequency(mean, 1 / Require.positive("The size r", size));
    }

    /** Turns the cumulant function B of a compound Poisson total into that of this count: −r·ln(1 − B/r). */
    double cumulant(double poisson) {
        if (contagion == 0) {
            return poisson;
        }
        return poisson * contagion < 1 ? -Math.log1p(-poisson * contagion) / contagion : Double.POSITIVE_INFINITY;
    }

    Complex cumulant(Complex poisson) {
        if (contagion == 0) {
            return poisson;
        }
        double re = -poisson.getReal() * contagion;
        double im = -poisson.getImaginary() * contagion;
        return new Complex(-Math.log1p(re * (2 + re) + im * im) / (2 * contagion), -Math.atan2(im, 1 + re) / contagion);
    }
}
