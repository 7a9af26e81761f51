package dev.tailwatch.math.loss;

import dev.tailwatch.math.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The loss models that the claims do not rule out. The range of a figure over them is its profile-likelihood interval.
 *
 * <p>Six estimates are uncertain, and nearly independent: the three parts of the tail's {@link
 * dev.tailwatch.math.tail.ProfileRegion}, the mean of the body, the claim rate and the scatter of the counts. Measured by
 * the signed roots of their deviances, the region is a ball. A costly figure is computed at just three of its points: the
 * centre, and the two where a cheap <em>guide</em> that moves with the figure is lowest and highest. The figure is flat
 * near its own extremes, so a rough guide narrows the interval only in the second order.
 */
public final class LossRegion {

    private static final int DIMENSIONS = 6;
    private static final int CLIMBS = 3;
    private static final double NUDGE = 0.02;

    private final CompoundLoss model;
    private final Function<double[], CompoundLoss> models;
    private final List<double[]> lowStarts;
    private final List<double[]> highStarts;

    LossRegion(CompoundLoss model, ToDoubleFunction<double[]> shape, Function<double[], CompoundLoss> models) {
        this.model = model;
        this.models = models;
        lowStarts = starts(shape, -1);
        highStarts = starts(shape, 1);
    }

    /** {@return the best estimate} */
    public CompoundLoss model() {
        return model;
    }

    /**
     * {@return the value at risk of a year's total}
     *
     * @param level such as 0.995
     */
    public Estimate valueAtRisk(double level) {
        Require.tailOf(level);
        return estimate(loss -> loss.tailRisk(level).valueAtRisk(), loss -> loss.roughValueAtRisk(level));
    }

    /**
     * {@return the expected shortfall of a year's total; infinite for an unlimited tail of shape 1 or more}
     *
     * @param level such as 0.995
     */
    public Estimate expectedShortfall(double level) {
        Require.tailOf(level);
        ToDoubleFunction<CompoundLoss> shortfall = loss -> Double.isInfinite(loss.mean())
                ? loss.mean()
                : loss.tailRisk(level).expectedShortfall();
        Estimate guided = estimate(shortfall, loss -> loss.roughShortfall(level));
        // A heavy tail and unsteady counts are rival peaks, and the guide may climb the lower. Trying where the value
        // at
        // risk peaks also keeps this upper end above that one.
        CompoundLoss rival = extreme(loss -> loss.roughValueAtRisk(level), highStarts, 1);
        return new Estimate(guided.value(), guided.lower(), Math.max(guided.upper(), shortfall.applyAsDouble(rival)));
    }

    /**
     * {@return the premium for a year}
     *
     * @param principle the pricing rule
     * @param loading its parameter
     */
    public Estimate premium(PremiumPrinciple principle, double loading) {
        ToDoubleFunction<CompoundLoss> premium = loss -> principle.premium(loss, loading);
        if (principle != PremiumPrinciple.EXPONENTIAL_UTILITY) {
            return estimate(premium, premium);
        }
        // The first two cumulants stand in for the quadrature, but cannot tell where the exponential moment ends.
        Estimate guided = estimate(premium, loss -> PremiumPrinciple.VARIANCE.premium(loss, loading / 2));
        return new Estimate(
                guided.value(),
                Math.min(guided.lower(), premium.applyAsDouble(lightest())),
                Math.max(guided.upper(), premium.applyAsDouble(heaviest())));
    }

    /**
     * {@return any figure with its interval}
     *
     * @param figure the figure, computed three times
     * @param guide a smooth function that rises with the figure, computed some fifty times; it may be infinite
     */
    public Estimate estimate(ToDoubleFunction<CompoundLoss> figure, ToDoubleFunction<CompoundLoss> guide) {
        double value = figure.applyAsDouble(model);
        // A figure such as the safety loading is highest where the tail is lightest.
        List<double[]> starts =
                Stream.concat(lowStarts.stream(), highStarts.stream()).toList();
        return new Estimate(
                value,
                Math.min(value, figure.applyAsDouble(extreme(guide, starts, -1))),
                Math.max(value, figure.applyAsDouble(extreme(guide, starts, 1))));
    }

    /** {@return the model with the largest shape: a moment it lacks cannot be bounded} */
    public CompoundLoss heaviest() {
        return models.apply(highStarts.get(0));
    }

    /** {@return the model with the smallest shape} */
    private CompoundLoss lightest() {
        return models.apply(lowStarts.get(0));
    }

    /** The extremes of the shape and of the mean loss, where figures turn infinite and ruin turns certain. */
    private List<double[]> starts(ToDoubleFunction<double[]> shape, int sign) {
        double[] ofShape = climb(shape, List.<double[]>of(new double[] {sign, 0, 0, 0, 0, 0}), sign);
        double[] even = new double[DIMENSIONS];
        Arrays.fill(even, sign / Math.sqrt(DIMENSIONS));
        return List.of(ofShape, climb(at -> models.apply(at).mean(), List.of(ofShape, even), sign));
    }

    private CompoundLoss extreme(ToDoubleFunction<CompoundLoss> guide, List<double[]> starts, int sign) {
        return models.apply(climb(at -> guide.applyAsDouble(models.apply(at)), starts, sign));
    }

    /** At an extreme on a sphere the gradient points along the radius, so step to where the gradient points. */
    private static double[] climb(ToDoubleFunction<double[]> function, List<double[]> starts, int sign) {
        double[] best = starts.get(0);
        double height = Double.NEGATIVE_INFINITY;
        for (double[] start : starts) {
            double value = sign * function.applyAsDouble(start);
            if (value > height) {
                best = start;
                height = value;
            }
        }
        for (int i = 0; i < CLIMBS && Double.isFinite(height); i++) {
            double[] gradient = new double[DIMENSIONS];
            for (int axis = 0; axis < DIMENSIONS; axis++) {
                double[] nudged = best.clone();
                // Not "above 0": on an axis with no effect, rounding would choose the side.
                double nudge = best[axis] > NUDGE ? -NUDGE : NUDGE;
                nudged[axis] += nudge;
                gradient[axis] = (sign * function.applyAsDouble(nudged) - height) / nudge;
            }
            if (!toUnitLength(gradient)) {
                break;
            }
            double value = sign * function.applyAsDouble(gradient);
            if (value <= height) {
                // Where the function curves strongly the full step overshoots.
                for (int axis = 0; axis < DIMENSIONS; axis++) {
                    gradient[axis] += 2 * best[axis];
                }
                toUnitLength(gradient);
                value = sign * function.applyAsDouble(gradient);
            }
            if (!(value > height)) {
                break;
            }
            best = gradient;
            height = value;
        }
        return best;
    }

    private static boolean toUnitLength(double[] vector) {
        double length = 0;
        for (double component : vector) {
            length += component * component;
        }
        length = Math.sqrt(length);
        for (int axis = 0; axis < vector.length; axis++) {
            vector[axis] /= length;
        }
        return length > 0 && Double.isFinite(length);
    }
}
