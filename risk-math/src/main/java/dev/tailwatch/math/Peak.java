package dev.tailwatch.math;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** Finds the maximum of a smooth likelihood closely enough that rounding in the claims does not show in a fit. */
public final class Peak {

    private Peak() {}

    /**
     * {@return where a function is highest near a point}
     *
     * @param height a function that is smooth over distances like {@code reach}
     * @param start a point at least as high as those {@code reach} away on either side
     * @param reach how far to look
     */
    public static double near(UnivariateFunction height, double start, double reach) {
        double x = new BrentOptimizer(1e-9, 2e-5 * reach)
                .optimize(
                        new MaxEval(500),
                        new UnivariateObjectiveFunction(height),
                        GoalType.MAXIMIZE,
                        new SearchInterval(start - reach, start + reach, start))
                .getPoint();
        // Comparing heights finds only half the digits of a maximum. One Newton step finds the rest.
        double h = reach / 100;
        double left = height.value(x - h);
        double right = height.value(x + h);
        double slope = (8 * (right - left) - (height.value(x + 2 * h) - height.value(x - 2 * h))) / (12 * h);
        double step = -slope * h * h / (left - 2 * height.value(x) + right);
        return Math.abs(step) < h ? x + step : x;
    }
}
