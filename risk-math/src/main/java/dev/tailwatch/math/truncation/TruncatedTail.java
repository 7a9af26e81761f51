package dev.tailwatch.math.truncation;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.TailModel;

/** The Pareto tail P(X &gt; x) = S(x/u)^(−1/γ) of all claims, recorded or not, estimated from the recorded ones. */
public sealed interface TruncatedTail permits RandomBoundsTail, FixedBoundsTail {

    /** {@return the fitted tail} */
    TailModel model();

    /**
     * {@return the true tail index γ}
     *
     * @param confidence the level of the interval
     */
    Estimate index(Confidence confidence);

    /**
     * {@return the net premium of a layer for one claim, recorded or not; infinite for unlimited cover with γ ≥ 1}
     *
     * @param retention where the layer starts
     * @param cover its width, which may be infinite
     * @throws UndefinedException if the retention is below the threshold
     */
    default double premium(double retention, double cover) {
        if (retention < model().threshold()) {
            throw new UndefinedException("the retention is below the threshold of the truncated tail");
        }
        return model().survivalIntegral(retention, retention + cover);
    }

    /**
     * {@return {@link #premium(double, double)} with its interval}
     *
     * @param retention where the layer starts
     * @param cover its width, which may be infinite
     * @param confidence the level of the interval
     * @throws UndefinedException also if the bounds hide too much of the tail to give an interval
     */
    Estimate premium(double retention, double cover, Confidence confidence);
}
