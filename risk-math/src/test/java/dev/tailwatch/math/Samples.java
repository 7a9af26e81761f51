package dev.tailwatch.math;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Claims from known laws, each law given as its amount at a tail probability. */
public final class Samples {

    private Samples() {}

    /** The law's own quantiles at (i − 0.5)/n, largest first: a sample without noise. */
    public static double[] ideal(int n, DoubleUnaryOperator law) {
        return IntStream.range(0, n)
                .mapToDouble(i -> law.applyAsDouble((i + 0.5) / n))
                .toArray();
    }

    public static double[] draw(SplittableRandom random, int n, DoubleUnaryOperator law) {
        double[] sample = new double[n];
        for (int i = 0; i < n; i++) {
            sample[i] = law.applyAsDouble(1 - random.nextDouble());
        }
        return sample;
    }

    /** The k + 1 largest of n draws, from the spacings of exponential order statistics, without drawing the rest. */
    public static double[] drawTop(SplittableRandom random, int k, int n, DoubleUnaryOperator law) {
        double[] top = new double[k + 1];
        double sum = 0;
        for (int i = 0; i <= k; i++) {
            sum -= Math.log(1 - random.nextDouble()) / (n - i);
            top[i] = law.applyAsDouble(-Math.expm1(-sum));
        }
        return top;
    }

    public static DoubleUnaryOperator pareto(double index) {
        return p -> Math.pow(p, -index);
    }

    public static DoubleUnaryOperator generalisedPareto(double shape) {
        return p -> shape == 0 ? -Math.log(p) : Math.expm1(-shape * Math.log(p)) / shape;
    }
}
