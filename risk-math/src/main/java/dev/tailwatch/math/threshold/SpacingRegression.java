package dev.tailwatch.math.threshold;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Treats Z(j) = j ln(X(j)/X(j+1)) as exponential with mean a + b (j/(k+1))^ρ, and minimises a²/k + (b/(1+ρ))². */
final class SpacingRegression {

    private static final int CANDIDATES = 15;
    private static final int PASSES = 4;
    private static final List<Power> POWERS =
            List.of(new Power(0.5, Math::sqrt), new Power(1, t -> t), new Power(2, t -> t * t));

    private record Power(double rho, DoubleUnaryOperator function) {}

    private record Fit(double index, double bias, double negativeLogLikelihood) {}

    private SpacingRegression() {}

    static double choose(LogClaims claims) {
        double[] spacings = new double[claims.size() - 1];
        Arrays.setAll(spacings, i -> (i + 1) * (claims.atRank(i + 1) - claims.atRank(i + 2)));
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k : LogClaims.logSpaced(ThresholdRule.LEAST_K, spacings.length, CANDIDATES)) {
            Fit fit = POWERS.stream()
                    .map(power -> fit(spacings, k, power))
                    .min(Comparator.comparingDouble(Fit::negativeLogLikelihood))
                    .orElseThrow();
            double error = fit.index() * fit.index() / k + fit.bias() * fit.bias();
            if (fit.index() > 0 && error < least) {
                least = error;
                best = k;
            }
        }
        if (best == 0) {
            throw LogClaims.tied();
        }
        return best;
    }

    /** Iteratively reweighted least squares. */
    private static Fit fit(double[] z, int k, Power power) {
        double[] x = new double[k];
        Arrays.setAll(x, j -> power.function().applyAsDouble((j + 1.0) / (k + 1)));
        double a = Arrays.stream(z, 0, k).sum() / k;
        double b = 0;
        double floor = 0.05 * a;
        for (int pass = 0; pass < PASSES; pass++) {
            double sum = 0;
            double sumX = 0;
            double sumXx = 0;
            double sumZ = 0;
            double sumXz = 0;
            for (int j = 0; j < k; j++) {
                double mean = Math.max(floor, a + b * x[j]);
                double weight = 1 / (mean * mean);
                sum += weight;
                sumX += weight * x[j];
                sumXx += weight * x[j] * x[j];
                sumZ += weight * z[j];
                sumXz += weight * x[j] * z[j];
            }
            b = (sum * sumXz - sumX * sumZ) / (sum * sumXx - sumX * sumX);
            a = (sumZ - b * sumX) / sum;
        }
        double negativeLogLikelihood = 0;
        for (int j = 0; j < k; j++) {
            double mean = Math.max(floor, a + b * x[j]);
            negativeLogLikelihood += Math.log(mean) + z[j] / mean;
        }
        return new Fit(a, b / (1 + power.rho()), negativeLogLikelihood);
    }
}
