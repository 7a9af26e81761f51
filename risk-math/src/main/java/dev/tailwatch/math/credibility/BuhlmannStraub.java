package dev.tailwatch.math.credibility;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Bühlmann and Straub's (1970) credibility: a class of volume V and mean ratio x is rated Zx + (1 − Z)m, with Z =
 * wV/(wV + v). Here v is the variance within a class, w that between classes, and m the Z-weighted mean of all classes.
 * Equal volumes give Bühlmann's model. The order of the classes changes no digit.
 *
 * <p>The estimates assume only finite variances, so cap claims first if their tail index is 1/2 or more. The intervals
 * also assume that the ratios are about normal.
 */
public final class BuhlmannStraub {

    private final List<RiskClass> classes;
    private final double within;
    private final double between;

    private BuhlmannStraub(List<RiskClass> classes, double within, double between) {
        this.classes = classes;
        this.within = within;
        this.between = between;
    }

    /**
     * {@return the model with the unbiased estimates of both variances; a negative w becomes 0}
     *
     * @param collective every class
     * @throws UndefinedException with fewer than two classes, or if none has two periods
     */
    public static BuhlmannStraub of(Collection<RiskClass> collective) {
        List<RiskClass> classes = collective.stream()
                .sorted(Comparator.comparingDouble(RiskClass::volume)
                        .thenComparingDouble(RiskClass::mean)
                        .thenComparingDouble(RiskClass::squares))
                .toList();
        if (classes.size() < 2) {
            throw new UndefinedException("credibility needs at least two classes to compare");
        }
        double freedom = sum(classes, c -> c.periods() - 1);
        if (freedom == 0) {
            throw new UndefinedException("credibility needs a class with at least two periods");
        }
        double within = sum(classes, RiskClass::squares) / freedom;
        double volume = sum(classes, RiskClass::volume);
        double between = (new BuhlmannStraub(classes, within, 0).scatter(0) - (classes.size() - 1) * within)
                / sum(classes, c -> c.volume() * (1 - c.volume() / volume));
        return new BuhlmannStraub(classes, within, Math.max(0, between));
    }

    /** {@return the model with Bichsel and Straub's estimate of w, which solves w = ΣZ(x − m)²/(J − 1)} */
    public BuhlmannStraub iterated() {
        return between == 0 || within == 0 ? this : new BuhlmannStraub(classes, within, within * ratioAt(1));
    }

    /** {@return v, the variance of a ratio of volume 1 around its class's mean} */
    public double withinVariance() {
        return within;
    }

    /** {@return w, the variance of the classes' true means; at 0 no class gets any credibility} */
    public double betweenVariance() {
        return between;
    }

    /** {@return m, the credibility-weighted mean ratio, or the volume-weighted one if w is 0} */
    public double collectiveMean() {
        return mean(ratio());
    }

    /**
     * {@return Z, the weight of a class's own experience} The interval is Wald's (1940) exact one for w/v.
     *
     * @param riskClass the class
     * @param confidence the level of the interval
     */
    public Estimate credibility(RiskClass riskClass, Confidence confidence) {
        Estimate ratio = ratio(confidence);
        return new Estimate(
                factor(riskClass, ratio.value()), factor(riskClass, ratio.lower()), factor(riskClass, ratio.upper()));
    }

    /**
     * {@return Zx + (1 − Z)m} The interval is for the class's true mean ratio. It spans the Student intervals at the
     * estimate of w/v and at both ends of that ratio's interval, because with few classes w is barely known.
     *
     * @param riskClass the class
     * @param confidence the level of the interval
     */
    public Estimate credibleRatio(RiskClass riskClass, Confidence confidence) {
        Estimate ratios = ratio(confidence);
        double t = new TDistribution(null, freedom()).inverseCumulativeProbability(1 - confidence.tailProbability());
        double lower = Double.POSITIVE_INFINITY;
        double upper = Double.NEGATIVE_INFINITY;
        for (double ratio : new double[] {ratios.lower(), ratios.value(), ratios.upper()}) {
            double z = factor(riskClass, ratio);
            double ofMean = z == 1 ? 0 : (1 - z) * (1 - z) / sum(classes, c -> weight(c, ratio));
            double reach = t * Math.sqrt(within * (z / riskClass.volume() + ofMean));
            lower = Math.min(lower, blend(riskClass, ratio) - reach);
            upper = Math.max(upper, blend(riskClass, ratio) + reach);
        }
        return new Estimate(blend(riskClass, ratios.value()), lower, upper);
    }

    private double blend(RiskClass riskClass, double ratio) {
        double z = factor(riskClass, ratio);
        return z * riskClass.mean() + (1 - z) * mean(ratio);
    }

    /** w/v, which is infinite for classes that differ and never vary. */
    private double ratio() {
        return between == 0 ? 0 : between / within;
    }

    private Estimate ratio(Confidence confidence) {
        if (within == 0) {
            return between == 0 ? new Estimate(0, 0, Double.POSITIVE_INFINITY) : Estimate.exact(ratio());
        }
        FDistribution law = new FDistribution(null, classes.size() - 1, freedom(), 1e-15);
        double tail = confidence.tailProbability();
        return new Estimate(
                ratio(),
                Math.min(ratio(), ratioAt(law.inverseCumulativeProbability(1 - tail))),
                Math.max(ratio(), ratioAt(law.inverseCumulativeProbability(tail))));
    }

    /** The w/v at which the scatter between classes, over that within them, falls to a value of the F law. */
    private double ratioAt(double f) {
        double target = f * within * (classes.size() - 1);
        if (scatter(0) <= target) {
            return 0;
        }
        // Searched as the Z of the smallest class, which has no unit and lies between 0 and 1.
        double volume = classes.get(0).volume();
        double z = new BrentSolver(1e-13, 1e-300, 0)
                .solve(2000, x -> x == 1 ? -1 : scatter(x / (1 - x) / volume) / target - 1, 0, 1);
        return z / (1 - z) / volume;
    }

    private double scatter(double ratio) {
        double mean = mean(ratio);
        return sum(classes, c -> weight(c, ratio) * (c.mean() - mean) * (c.mean() - mean));
    }

    private double mean(double ratio) {
        ToDoubleFunction<RiskClass> weight = c -> Double.isInfinite(ratio) ? 1 : weight(c, ratio);
        double base = classes.get(0).mean();
        return base + sum(classes, c -> weight.applyAsDouble(c) * (c.mean() - base)) / sum(classes, weight);
    }

    private double freedom() {
        return sum(classes, c -> c.periods() - 1);
    }

    private static double weight(RiskClass riskClass, double ratio) {
        return riskClass.volume() / (1 + ratio * riskClass.volume());
    }

    private static double factor(RiskClass riskClass, double ratio) {
        return 1 / (1 + 1 / (ratio * riskClass.volume()));
    }

    private static double sum(List<RiskClass> classes, ToDoubleFunction<RiskClass> term) {
        double sum = 0;
        for (RiskClass riskClass : classes) {
            sum += term.applyAsDouble(riskClass);
        }
        return sum;
    }
}
