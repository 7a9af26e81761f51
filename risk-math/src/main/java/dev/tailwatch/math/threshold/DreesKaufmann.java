package dev.tailwatch.math.threshold;

/** The sequential rule, on Hill estimates divided by a pilot estimate so that the tail index drops out. */
final class DreesKaufmann {

    private static final double EXPONENT = 0.7;
    private static final double SMALLEST_BOUND = 1e-6;

    private DreesKaufmann() {}

    static double choose(double[] hill, long n) {
        double pilot = hill[(int) Math.min(2 * Math.sqrt((double) n), hill.length - 1)];
        if (!(pilot > 0)) {
            throw LogClaims.tied();
        }
        for (double bound = 2.5 * Math.pow((double) n, 0.25); bound > SMALLEST_BOUND; bound *= 0.9) {
            int far = firstDeparture(hill, bound * pilot);
            int near = far == 0 ? 0 : firstDeparture(hill, Math.pow(bound, EXPONENT) * pilot);
            if (near > 0) {
                // (2ρ + 1)^(-1/ρ) (2ρ)^(1/(2ρ + 1)) at ρ = 1
                return Math.cbrt(2) / 3 * Math.pow(near / Math.pow(far, EXPONENT), 1 / (1 - EXPONENT));
            }
        }
        throw LogClaims.tied();
    }

    /** The first k with √i |H(i) - H(k)| above the bound for some i ≤ k, or 0 if there is none. */
    private static int firstDeparture(double[] hill, double bound) {
        double floor = Double.NEGATIVE_INFINITY;
        double ceiling = Double.POSITIVE_INFINITY;
        for (int k = 1; k < hill.length; k++) {
            if (hill[k] < floor || hill[k] > ceiling) {
                return k;
            }
            double reach = bound / Math.sqrt(k);
            floor = Math.max(floor, hill[k] - reach);
            ceiling = Math.min(ceiling, hill[k] + reach);
        }
        return 0;
    }
}
