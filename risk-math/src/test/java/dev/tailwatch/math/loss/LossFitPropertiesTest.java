package dev.tailwatch.math.loss;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.ruin.Bounds;
import dev.tailwatch.math.ruin.RuinEstimates;
import java.util.SplittableRandom;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LossFitPropertiesTest {

    @Property(tries = 60, seed = "16")
    void everyFittedBookHasConsistentFigures(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        LossFit fit;
        try {
            fit = book(random);
        } catch (UndefinedException noTail) {
            Assume.that(false);
            return;
        }
        LossRegion region = fit.region(random.nextBoolean() ? NINETY_FIVE : new Confidence(0.999));
        double typical = region.model().tailRisk(0.9).valueAtRisk();
        RuinEstimates ruin = new RuinEstimates(region, typical * Math.exp(random.nextDouble(-1, 1)));
        double surplus = typical * Math.exp(random.nextDouble(-7, 3));

        Estimate valueAtRisk = region.valueAtRisk(0.995);
        Estimate withinAYear = ruin.ruinWithin(1, surplus);
        Estimate ever = ruin.ultimateRuin(surplus);
        Bounds bounds = ruin.process().ultimateRuinBounds(surplus, 256);

        assertThat(valueAtRisk.lower()).isLessThan(valueAtRisk.value());
        assertThat(valueAtRisk.value()).isStrictlyBetween(typical, valueAtRisk.upper());
        assertThat(region.expectedShortfall(0.995).value()).isGreaterThanOrEqualTo(valueAtRisk.value());
        assertThat(withinAYear.value()).isBetween(0.0, ever.value() * 1.002 + 1e-6);
        assertThat(withinAYear.upper()).isLessThanOrEqualTo(ever.upper() * 1.02 + 1e-6);
        assertThat(ever.value()).isBetween(bounds.lower() * 0.999 - 1e-8, bounds.upper() * 1.001 + 1e-8);
    }

    /** From 200 claims up, bounded to infinite mean, perhaps rounded or limited, at up to millions a year. */
    private static LossFit book(SplittableRandom random) {
        double shape = random.nextDouble(-0.7, 1.5);
        double limit = random.nextInt(3) == 0 ? Math.exp(random.nextDouble(3, 9)) : Double.POSITIVE_INFINITY;
        double rounding = random.nextInt(4) == 0 ? 0.1 : 1e-9;
        double[] claims = random.doubles(random.nextInt(200, 2000))
                .map(p -> rounding * Math.ceil((Math.pow(p, -shape) - 1) / shape / rounding))
                .toArray();
        return LossFit.of(claims, Math.exp(random.nextDouble(-8, 6))).limitedBy(PolicyLimits.of(limit, 2 * limit));
    }
}
