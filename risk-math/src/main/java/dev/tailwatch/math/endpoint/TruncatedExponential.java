package dev.tailwatch.math.endpoint;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;

/**
 * The law F(x) = (1 − e<sup>−λx</sup>)/(1 − e<sup>−λω</sup>) on (0, ω), fitted from three counts near the largest claim
 * (Hashorva and Hüsler).
 *
 * <p>With A = K(a, a + c, m), B = K(τa, τa + c, m) and N = K(0, a, m), λ = ln(B/A)/(a(τ − 1)) and ω = ln(1 +
 * n(e<sup>λa</sup> − 1)/N)/λ. Both intervals are by the delta method on the multinomial counts.
 *
 * @param rate λ, per unit of money
 * @param endpoint ω; its interval does not reach below the largest claim unless the estimate itself does
 */
public record TruncatedExponential(Estimate rate, Estimate endpoint) {

    /**
     * {@return the fit}
     *
     * @param claims the claims near the largest
     * @param window (a, a + c, m), with a above 0
     * @param stretch τ, large enough that the second window lies clear of the first
     * @param confidence the level of the intervals
     * @throws UndefinedException if a is 0, the windows overlap, a count is below 10, or λ is not positive
     */
    public static TruncatedExponential fit(
            NearExtremes claims, NearWindow window, double stretch, Confidence confidence) {
        NearExtremes.requireStretch(stretch);
        double a = window.near();
        if (stretch * a < window.far()) {
            throw new UndefinedException("the truncated exponential needs separate windows: tau times a at least b");
        }
        double apart = a * (stretch - 1);
        double first = claims.countToEstimateFrom(window);
        double second = claims.countToEstimateFrom(new NearWindow(a + apart, window.far() + apart, window.rank()));
        double top = claims.countToEstimateFrom(new NearWindow(0, a, window.rank()));
        double rate = Math.log(second / first) / apart;
        if (rate <= 0) {
            throw new UndefinedException("claims do not thin out towards the largest, as exponential ones would");
        }
        double rateError = Math.sqrt(1 / first + 1 / second) / apart;

        double odds = claims.sampleSize() * Math.expm1(rate * a) / top;
        double endpoint = Math.log1p(odds) / rate;
        double byLogOdds = odds / (1 + odds) / rate;
        double byRate = byLogOdds * a / -Math.expm1(-rate * a) - endpoint / rate;
        double endpointError =
                Math.hypot(byRate * rateError, byLogOdds * Math.sqrt(1 / top - 1.0 / claims.sampleSize()));

        double z = confidence.z();
        double floor = Math.min(endpoint, claims.largest());
        return new TruncatedExponential(
                new Estimate(rate, Math.max(0, rate - z * rateError), rate + z * rateError),
                new Estimate(endpoint, Math.max(floor, endpoint - z * endpointError), endpoint + z * endpointError));
    }
}
