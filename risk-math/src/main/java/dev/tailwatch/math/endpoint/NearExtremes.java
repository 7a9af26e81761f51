package dev.tailwatch.math.endpoint;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.Tail;

/**
 * Counts K(a, b, m) of claims near the largest, and what they say of a law with a finite ceiling ω (Hashorva and
 * Hüsler).
 *
 * <p>The index and endpoint are sound only for a sharp ceiling. Above {@link #BIASED_ABOVE} their intervals miss far
 * too often; take both from a {@link dev.tailwatch.math.tail.GpdFit} there.
 */
public final class NearExtremes {

    /** The index above which these estimates are biased. */
    public static final double BIASED_ABOVE = -0.7;

    private static final int MINIMUM_COUNT = 10;

    private final Tail tail;

    private NearExtremes(Tail tail) {
        this.tail = tail;
    }

    /**
     * {@return the near-extremes of some claims}
     *
     * @param tail the largest claims, over a threshold no higher than the bottom of any window to be counted
     * @throws UndefinedException if it is empty
     */
    public static NearExtremes of(Tail tail) {
        if (tail.size() == 0) {
            throw new UndefinedException("no claim is above the threshold");
        }
        return new NearExtremes(tail);
    }

    /** {@return the upper half of the range from the threshold to the largest claim} */
    public NearWindow defaultWindow() {
        return new NearWindow(0, range() / 2, 1);
    }

    /**
     * {@return K(a, b, m), the number of claims in a window} It is defined for heavy tails too.
     *
     * @param window where to count
     * @throws UndefinedException if the window reaches below the claims at hand
     */
    public int count(NearWindow window) {
        if (window.rank() > tail.size()) {
            throw new UndefinedException("there is no claim of rank " + window.rank() + " to count from");
        }
        double anchor = tail.amount(window.rank() - 1);
        // Round amounts fall exactly on an edge, and must stay on its one side in any unit of money.
        double slack = Math.min(1e-13 * Math.abs(anchor), 1e-6 * window.far());
        if (tail.size() < tail.sampleSize() && anchor - tail.threshold() < window.far() - slack) {
            throw new UndefinedException("the near-extremes window reaches below the largest claims at hand");
        }
        int count = 0;
        for (int rank = 0; rank < tail.size(); rank++) {
            double distance = anchor - tail.amount(rank);
            count += distance >= window.near() - slack && distance < window.far() - slack ? 1 : 0;
        }
        return count;
    }

    /**
     * {@return P = K/n, which estimates F(ω − a) − F(ω − b), with standard error √(P(1 − P)/n)}
     *
     * @param window where to count
     * @param confidence the level of the interval
     */
    public Estimate share(NearWindow window, Confidence confidence) {
        double share = (double) count(window) / tail.sampleSize();
        double reach = confidence.z() * Math.sqrt(share * (1 - share) / tail.sampleSize());
        return new Estimate(share, Math.max(0, share - reach), Math.min(1, share + reach));
    }

    /**
     * {@return the extreme value index γ = ln τ/ln(K₁/K₂), from the counts in a window and in one τ times as far}
     *
     * <p>Its standard error is (γ²/ln τ)·√((K₂ − K₁ + 2K(a, min(τa, b), m))/(K₁K₂)).
     *
     * @param window the nearer window
     * @param stretch τ, above 1; usually 2
     * @param confidence the level of the interval
     * @throws UndefinedException with a count below 10, K₁ ≥ K₂, or a largest claim that is tied or capped
     */
    public Estimate index(NearWindow window, double stretch, Confidence confidence) {
        requireStretch(stretch);
        double near = countToEstimateFrom(window);
        double far = countToEstimateFrom(window.stretched(stretch));
        if (near >= far) {
            throw new UndefinedException("the wider near-extremes window holds no more claims than the narrower");
        }
        double onlyNearTo = Math.min(stretch * window.near(), window.far());
        int onlyNear = onlyNearTo > window.near() ? count(new NearWindow(window.near(), onlyNearTo, window.rank())) : 0;
        double index = Math.log(stretch) / Math.log(near / far);
        double error = index * index / Math.log(stretch) * Math.sqrt((far - near + 2 * onlyNear) / (near * far));
        return new Estimate(index, index - confidence.z() * error, index + confidence.z() * error);
    }

    /**
     * {@return the ceiling, from the largest claim up to a one-sided bound}
     *
     * <p>With W = X(1) − u, its q-quantile is X(1) + Wv/(1 − v), where v = (1 − (1 − q)<sup>1/k</sup>)<sup>−γ</sup>. The
     * estimate is the median. The bound takes q at the confidence level and γ at the top of its interval.
     *
     * @param index γ, from {@link #index}
     * @param confidence the level of the bound
     */
    public Estimate endpoint(Estimate index, Confidence confidence) {
        double median = endpointQuantile(index.value(), 0.5);
        return new Estimate(
                median, tail.amount(0), Math.max(median, endpointQuantile(index.upper(), confidence.level())));
    }

    private double endpointQuantile(double index, double level) {
        if (index >= 0) {
            return Double.POSITIVE_INFINITY;
        }
        double v = Math.pow(-Math.expm1(Math.log1p(-level) / tail.size()), -index);
        return tail.amount(0) + range() * v / (1 - v);
    }

    /**
     * Checks that a ceiling, if there is one, belongs to the losses and not to the policy.
     *
     * @throws UndefinedException if the largest claim is capped or tied
     */
    public void requireNoCap() {
        if (tail.isCapped(0) || (tail.size() > 1 && tail.amount(0) == tail.amount(1))) {
            throw new UndefinedException("the largest claim is capped or tied, so the ceiling in view may be a limit");
        }
    }

    private double range() {
        return tail.amount(0) - tail.threshold();
    }

    long sampleSize() {
        return tail.sampleSize();
    }

    double largest() {
        return tail.amount(0);
    }

    int countToEstimateFrom(NearWindow window) {
        requireNoCap();
        int count = count(window);
        if (count < MINIMUM_COUNT) {
            throw new UndefinedException(
                    "the estimate needs " + MINIMUM_COUNT + " claims near the largest, and has " + count);
        }
        return count;
    }

    static void requireStretch(double stretch) {
        if (!(stretch > 1)) {
            throw new IllegalArgumentException("The stretch τ must be above 1, not " + stretch);
        }
    }
}
