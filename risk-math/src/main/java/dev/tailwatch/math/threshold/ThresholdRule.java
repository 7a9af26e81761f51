package dev.tailwatch.math.threshold;

import dev.tailwatch.math.UndefinedException;

/**
 * A data-driven choice of k, the number of claims in the tail. Every rule aims at the least mean squared error of the
 * Hill estimate, gives the same k in any unit of money, and keeps k between 30 and n/2.
 *
 * <p>Only the largest claims are read, and never more than 200,000 of them, so a rule stays quick on a large book.
 */
public enum ThresholdRule {

    /**
     * Drees and Kaufmann (1998): finds where the Hill plot first moves by more than its noise, at two bounds, and
     * extrapolates from the two places. The second-order parameter is fixed at 1, which is steadier than estimating it.
     */
    DREES_KAUFMANN,

    /**
     * Danielsson, de Haan, Peng and de Vries (2001): minimises a bootstrapped error at two resample sizes and
     * extrapolates to n. The resamples are seeded, so the same claims give the same k.
     */
    BOOTSTRAP,

    /** Reiss and Thomas (2007): the k up to which the Hill estimates stay closest to their median. */
    REISS_THOMAS,

    /** Beirlant, Goegebeur, Segers and Teugels (2004): variance plus squared bias, from a regression of log spacings. */
    BEIRLANT;

    static final int LEAST_K = 30;
    static final int MOST_CLAIMS_READ = 200_000;
    private static final int LEAST_CLAIMS = 200;

    /**
     * {@return how many of the largest claims {@link #choose} reads: at most n, and more than the k it returns}
     *
     * @param n the number of claims
     */
    public int claimsNeeded(long n) {
        long wanted = this == DREES_KAUFMANN || n < LEAST_CLAIMS ? n : n / 2 + 1;
        return (int) Math.min(wanted, MOST_CLAIMS_READ);
    }

    /**
     * {@return the number of claims in the tail}
     *
     * @param largest at least {@link #claimsNeeded} of the largest claims, positive and in descending order
     * @param n the number of claims
     * @throws UndefinedException with fewer than 200 claims, or if the largest are all equal
     */
    public int choose(double[] largest, long n) {
        if (n < LEAST_CLAIMS) {
            throw new UndefinedException("a threshold rule needs " + LEAST_CLAIMS + " claims, and there are " + n);
        }
        LogClaims claims = LogClaims.of(largest, claimsNeeded(n));
        double k = switch (this) {
            case DREES_KAUFMANN -> DreesKaufmann.choose(claims.hillEstimates(), n);
            case BOOTSTRAP -> DoubleBootstrap.choose(claims, n);
            case REISS_THOMAS -> ReissThomas.choose(claims.hillEstimates(), n);
            case BEIRLANT -> SpacingRegression.choose(claims);
        };
        return (int) Math.max(LEAST_K, Math.min(Math.round(k), Math.min(n / 2, claims.size() - 1)));
    }
}
