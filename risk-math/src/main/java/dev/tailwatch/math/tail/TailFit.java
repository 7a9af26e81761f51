package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;

/** A model fitted to a tail by maximum likelihood. */
public sealed interface TailFit permits GpdFit, Hill {

    /** {@return the claims that were fitted} */
    Tail tail();

    /** {@return the most likely model} */
    TailModel model();

    /**
     * {@return the models that independent claims do not rule out}
     *
     * @param confidence the level of the intervals read from the region
     */
    default ProfileRegion region(Confidence confidence) {
        return region(confidence, 1);
    }

    /**
     * {@return the models that claims do not rule out when they come in clusters}
     *
     * @param confidence the level of the intervals read from the region
     * @param widening the factor on the deviance cut-off, at least 1
     */
    ProfileRegion region(Confidence confidence, double widening);
}
