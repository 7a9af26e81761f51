package dev.tailwatch.math.maxima;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Peak;
import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;

/**
 * The maximum-likelihood {@link Gev} law of block maxima, over shapes above −1 (Coles 2001, chapter 3). It needs no
 * starting values and gives the same shape in any unit of money.
 *
 * <pre>{@code
 * GevRegion region = GevFit.of(yearlyMaxima).region(Confidence.NINETY_FIVE);
 * Estimate hundredYearLoss = region.returnLevel(100);
 * }</pre>
 */
public final class GevFit {

    /** The fewest maxima that give a fit. */
    public static final int MINIMUM_BLOCKS = 15;

    static final double BEND_STEP = 0.5;

    private final double smallest;
    private final double range;
    private final double[] scaledMaxima;
    private final GumbelSlice best;
    private final Gev law;

    private GevFit(double[] sorted) {
        smallest = sorted[0];
        range = sorted[sorted.length - 1] - smallest;
        if (!Double.isFinite(range)) {
            throw new IllegalArgumentException(
                    "Maxima must be finite, but run from " + smallest + " to " + sorted[sorted.length - 1]);
        }
        if (range == 0) {
            throw new UndefinedException("the block maxima are all equal");
        }
        scaledMaxima = Arrays.stream(sorted).map(x -> (x - sorted[0]) / range).toArray();
        best = bestSlice(scaledMaxima);
        double rate = best.bestRate();
        law = new GumbelSlice.Law(best.bend(), rate, best.bestHeight(rate)).toGev(smallest, range);
    }

    /**
     * {@return the fit}
     *
     * @param maxima the largest value of each complete block, in any order
     * @throws UndefinedException with fewer than 15 blocks, or if the likelihood has no peak at a shape above −1
     */
    public static GevFit of(double... maxima) {
        if (maxima.length < MINIMUM_BLOCKS) {
            throw new UndefinedException(
                    "a GEV fit needs " + MINIMUM_BLOCKS + " block maxima, and there are " + maxima.length);
        }
        return new GevFit(Arrays.stream(maxima).sorted().toArray());
    }

    /** {@return the fitted law} */
    public Gev law() {
        return law;
    }

    /** {@return the number of maxima} */
    public int blocks() {
        return scaledMaxima.length;
    }

    /** {@return the log-likelihood at the fit, in the unit of the maxima} */
    public double logLikelihood() {
        return -best.leastCost() - blocks() * Math.log(range);
    }

    /**
     * {@return the confidence region, which gives the shape, return levels and probabilities with their intervals}
     *
     * @param confidence the level of those intervals
     */
    public GevRegion region(Confidence confidence) {
        return new GevRegion(this, confidence);
    }

    /** Climbs from the Gumbel law to the nearest peak: far out, every sample has a meaningless infinite one. */
    private static GumbelSlice bestSlice(double[] scaled) {
        GumbelSlice here = new GumbelSlice(scaled, 0, 5);
        for (double step : new double[] {BEND_STEP, -BEND_STEP}) {
            GumbelSlice next = new GumbelSlice(scaled, here.bend() + step, here.bestRate());
            while (next.leastCost() < here.leastCost()) {
                here = next;
                if (!isAdmissible(here.bend() + step)) {
                    throw noPeak(step);
                }
                next = new GumbelSlice(scaled, here.bend() + step, here.bestRate());
            }
        }
        double guess = here.bestRate();
        double bend = Peak.near(t -> -new GumbelSlice(scaled, t, guess).leastCost(), here.bend(), BEND_STEP);
        GumbelSlice peak = new GumbelSlice(scaled, bend, guess);
        if (peak.bestRate() == peak.lowestRate()) {
            throw noPeak(-1);
        }
        return peak;
    }

    private static UndefinedException noPeak(double direction) {
        return new UndefinedException(
                direction < 0
                        ? "the block maxima crowd against a ceiling, so the GEV shape is -1 or less"
                        : "the GEV fit does not converge: the block maxima crowd against their smallest value");
    }

    static boolean isAdmissible(double bend) {
        return bend > -20 && bend < 100;
    }

    GumbelSlice best() {
        return best;
    }

    GumbelSlice slice(double bend) {
        return new GumbelSlice(scaledMaxima, bend, best.bestRate());
    }

    double scaled(double amount) {
        return (amount - smallest) / range;
    }

    double amount(double scaled) {
        return smallest + range * scaled;
    }
}
