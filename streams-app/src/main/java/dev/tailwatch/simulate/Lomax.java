package dev.tailwatch.simulate;

import dev.tailwatch.claim.ClaimLimits;
import java.util.SplittableRandom;

/** Claims with P(X > x) = (1 + shape x / scale)^(-1 / shape): a generalised Pareto law above every threshold. */
public record Lomax(double shape, double scale) {

    public double quantile(double level) {
        return scale * Math.expm1(-shape * Math.log1p(-level)) / shape;
    }

    /** A claim in whole cents. */
    double draw(SplittableRandom random) {
        return Math.min(ClaimLimits.MAX_AMOUNT, Math.max(1, Math.rint(100 * quantile(random.nextDouble()))) / 100);
    }
}
