package dev.tailwatch.math.credibility;

/**
 * What credibility theory needs to know of one class's history.
 *
 * @param periods the number of periods observed
 * @param volume their total volume, such as premium or exposure
 * @param mean the volume-weighted mean ratio
 * @param squares the volume-weighted sum of squared differences from that mean
 */
public record RiskClass(int periods, double volume, double mean, double squares) {

    /**
     * Checks the numbers.
     *
     * @param periods at least 1
     * @param volume positive
     * @param mean finite
     * @param squares zero or more
     */
    public RiskClass {
        if (!(periods > 0 && volume > 0 && squares >= 0 && Double.isFinite(volume + mean + squares))) {
            throw new IllegalArgumentException("A class needs a period, a positive volume and finite ratios, not "
                    + periods + " periods of volume " + volume + " and mean " + mean);
        }
    }

    /**
     * {@return the summary of a history}
     *
     * @param ratios each period's losses divided by its volume
     * @param volumes each period's volume, positive
     */
    public static RiskClass of(double[] ratios, double[] volumes) {
        if (ratios.length != volumes.length) {
            throw new IllegalArgumentException(
                    "There are " + ratios.length + " ratios but " + volumes.length + " volumes");
        }
        double volume = 0;
        double mean = 0;
        double squares = 0;
        for (int i = 0; i < ratios.length; i++) {
            if (!(volumes[i] > 0)) {
                throw new IllegalArgumentException("A volume must be positive, not " + volumes[i]);
            }
            // West's update, so that equal ratios give exactly no variance.
            double gap = ratios[i] - mean;
            double share = volumes[i] / (volume + volumes[i]);
            squares += volume * share * gap * gap;
            mean += share * gap;
            volume += volumes[i];
        }
        return new RiskClass(ratios.length, volume, mean, squares);
    }
}
