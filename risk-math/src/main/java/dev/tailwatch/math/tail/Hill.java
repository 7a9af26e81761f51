package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;

/**
 * Hill's (1975) estimate of a power-law tail: H = Σ ln(X/u)/m over the claims above u, of which m are not capped.
 *
 * <p>Its {@link #model} is Weissman's (1978): P(X &gt; x) = ζ(x/u)<sup>−1/H</sup>, a generalised Pareto tail with σ =
 * Hu. It is sharper than {@link GpdFit} when the tail is exactly Pareto and biased when it is not.
 */
public final class Hill implements TailFit {

    /** The fewest claims above the threshold that give an estimate. */
    public static final int MINIMUM_CLAIMS = 20;

    private final Tail tail;
    private final TailModel model;

    private Hill(Tail tail, TailModel model) {
        this.tail = tail;
        this.model = model;
    }

    /**
     * {@return the estimate}
     *
     * @param tail the claims above a threshold
     * @throws UndefinedException with fewer than 20 uncapped claims, or a threshold that is not positive
     */
    public static Hill of(Tail tail) {
        return shifted(tail, 0);
    }

    /**
     * {@return the estimate from the claims plus a shift, with a model of the claims themselves}
     *
     * <p>Hill's estimate, unlike the tail it describes, changes when a constant such as a deductible is added. At the
     * shift σ/γ − u of a {@link GpdFit} the two agree. The region treats the shift as known; when it was estimated, use
     * the region of the fit that gave it.
     *
     * @param tail the claims above a threshold
     * @param shift the amount added to every claim
     * @throws UndefinedException with fewer than 20 uncapped claims, or a shifted threshold that is not positive
     */
    public static Hill shifted(Tail tail, double shift) {
        tail.require(MINIMUM_CLAIMS, "the Hill estimate");
        double origin = tail.threshold() + shift;
        if (!(origin > 0)) {
            throw new UndefinedException("the Hill estimate needs a positive threshold");
        }
        double sum = 0;
        for (int i = 0; i < tail.size(); i++) {
            sum += Math.log1p((tail.amount(i) - tail.threshold()) / origin);
        }
        double index = sum / tail.uncapped();
        if (!(index * origin >= Double.MIN_NORMAL && index * origin < Double.MAX_VALUE / 1e6)) {
            throw new UndefinedException("the excesses are too large or too small to compute with");
        }
        return new Hill(tail, new TailModel(tail.threshold(), tail.exceedanceProbability(), index, index * origin));
    }

    /** {@return H, the extreme value index; the Pareto exponent is 1/H} */
    public double index() {
        return model.shape();
    }

    /** {@return H/√m} */
    public double standardError() {
        return index() / Math.sqrt(tail.uncapped());
    }

    @Override
    public Tail tail() {
        return tail;
    }

    @Override
    public TailModel model() {
        return model;
    }

    @Override
    public ProfileRegion region(Confidence confidence, double widening) {
        double cutOff = ProfileRegion.cutOff(confidence, widening);
        return new ProfileRegion(
                this, cutOff, latitude -> new ProfileRegion.Ring(model.shape(), model.scale(), cutOff));
    }
}
