package dev.tailwatch.math.reinsurance;

import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.loss.AnnualLoss;
import dev.tailwatch.math.loss.CompoundLoss;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/** Draws the losses of one simulated year after another: the large ones singly and in random order, the small ones as a total. */
final class YearOfLosses {

    /** How many claims a year are drawn singly, unless the treaties need more. */
    private static final double SINGLY = 16;

    private static final double MOST_SINGLY = 4000;

    /** Fewer years are drawn where they would hold more than this many losses for each year asked for. */
    private static final double USUAL_LOSSES = 64;

    private static final int FEWEST_YEARS = 1024;

    /** Busy years are drawn more often than they occur, so with a wild count their losses would take too long to draw. */
    private static final double MOST_IN_ALL_YEARS = 1e8;

    final LargeLosses claims;
    final @Nullable LargeLosses storms;
    final SmallClaims small;
    final double[] weights;

    /** The year last drawn. A storm is held as a negative amount. */
    double[] losses = new double[64];

    int count;
    double factor;
    double smallTotal;
    final double[] smallInLayers;

    private final Draws draws;
    private final DoubleUnaryOperator factors;

    YearOfLosses(AnnualLoss gross, double contagion, Cession cession, int mostYears) {
        CompoundLoss ordinary = gross.claims();
        CompoundLoss events = gross.storms();
        Programme programme = cession.programme();
        // What such a layer sees of a claim depends on the claims before it.
        double singly = IntStream.range(0, programme.treaties().size())
                .filter(t -> programme.treaties().get(t).isPerLoss() && programme.hasAnnualLayerBefore(t))
                .mapToDouble(
                        t -> ordinary.frequency().mean() * ordinary.severity().survival(programme.reachOf(t)))
                .reduce(SINGLY, Math::max);
        claims = new LargeLosses(ordinary, singly);
        storms = events == null ? null : new LargeLosses(events, Double.POSITIVE_INFINITY);
        double perYear = claims.rate() + (storms == null ? 0 : storms.rate());
        if (perYear > MOST_SINGLY) {
            throw new UndefinedException(
                    "over 4,000 losses a year are storms, or reach a layer that follows annual terms,"
                            + " which is too many to simulate");
        }
        int years = mostYears;
        while (years > FEWEST_YEARS && years * perYear > mostYears * USUAL_LOSSES) {
            years /= 2;
        }
        small = new SmallClaims(ordinary, claims, cession);
        smallInLayers = small.noneInLayers();
        draws = Draws.of(storms != null, contagion > 0, years);
        weights = draws.weights(years);
        factors = gammaAtScore(contagion);
        if (contagion > 1
                && claims.rate()
                                * Arrays.stream(draws.rateScores, 0, years)
                                        .map(factors)
                                        .sum()
                        > MOST_IN_ALL_YEARS) {
            throw new UndefinedException("the number of claims varies too much from year to year to simulate");
        }
    }

    /** Returns the year's stream, for whatever else it needs. */
    Noise draw(int year) {
        Noise noise = new Noise(year);
        factor = factors.applyAsDouble(draws.rateScores[year]);
        smallTotal = small.draw(draws.smallScores[year], factor, noise, smallInLayers);
        count = 0;
        if (storms != null) {
            add(storms, draws.storms, year, 1, -1, noise);
        }
        add(claims, draws.claims, year, factor, 1, noise);
        return noise;
    }

    /** The i-th largest loss of a Poisson process is exceeded as often as the time of its i-th arrival at unit rate. */
    private void add(LargeLosses table, Draws.Arrivals process, int year, double scale, int sign, Noise noise) {
        double last = 0;
        for (int i = 0; i < Draws.LEADING; i++) {
            last = process.times()[Draws.LEADING * year + i] / scale;
            if (last >= table.rate()) {
                return;
            }
            shuffleIn(sign * table.exceeded(last), noise);
        }
        double rest = table.rate() - last;
        for (int n = poisson(scale * rest, process.counts()[year]); n > 0; n--) {
            shuffleIn(sign * table.exceeded(last + rest * noise.uniform()), noise);
        }
    }

    private void shuffleIn(double loss, Noise noise) {
        if (count == losses.length) {
            losses = Arrays.copyOf(losses, 2 * count);
        }
        int place = noise.below(count + 1);
        losses[count++] = losses[place];
        losses[place] = loss;
    }

    private static int poisson(double mean, double level) {
        if (mean > 200) {
            double score = Draws.scoreAbove(1 - level);
            return (int) Math.round(mean + Math.sqrt(mean) * score + (score * score - 1) / 6);
        }
        double chance = Math.exp(-mean);
        double left = Math.min(level, 1 - 1e-12) - chance;
        int n = 0;
        while (left > 0 && chance > 0) {
            n++;
            chance *= mean / n;
            left -= chance;
        }
        return n;
    }

    /** A gamma variable of mean 1 at a normal score. Its cube root is nearly straight in the score (Wilson and Hilferty). */
    private static DoubleUnaryOperator gammaAtScore(double variance) {
        if (variance < 0.2) {
            double slope = Math.sqrt(variance) / 3;
            return score -> cube(1 - variance / 9 + slope * score);
        }
        GammaDistribution law = new GammaDistribution(null, 1 / variance, variance, 1e-9);
        double[] scores =
                IntStream.rangeClosed(-20, 28).mapToDouble(i -> i / 4.0).toArray();
        PolynomialSplineFunction roots = new LinearInterpolator()
                .interpolate(
                        scores,
                        Arrays.stream(scores)
                                .map(score -> Math.cbrt(
                                        law.inverseCumulativeProbability(Erf.erfc(-score / Math.sqrt(2)) / 2)))
                                .toArray());
        return score -> cube(roots.value(Math.max(-5, Math.min(7, score))));
    }

    private static double cube(double root) {
        return root > 1e-3 ? root * root * root : 1e-9;
    }
}
