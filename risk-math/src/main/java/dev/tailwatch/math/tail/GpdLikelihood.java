package dev.tailwatch.math.tail;

import java.util.stream.IntStream;

/**
 * The generalised Pareto likelihood with the scale maximised out, which leaves the one variable φ = γ/σ (Grimshaw
 * 1993). It is read at t = ln(1 + φ·largest excess), so that every real t is admissible and the unit of money is gone.
 */
final class GpdLikelihood {

    /** Factors multiplied before a logarithm is taken. Sixteen of e^30, the end of the search, stay finite. */
    private static final int BLOCK = 16;

    private final double unit;
    private final double[] uncapped;
    private final double[] capped;

    /** The best fit at one φ; the log-likelihood is that of excesses divided by the largest. */
    record Slice(double t, double shape, double scale, double logLikelihood) {}

    GpdLikelihood(Tail tail) {
        unit = tail.amount(0) - tail.threshold();
        uncapped = excesses(tail, false, unit);
        capped = excesses(tail, true, unit);
    }

    private static double[] excesses(Tail tail, boolean capped, double unit) {
        return IntStream.range(0, tail.size())
                .filter(i -> tail.isCapped(i) == capped)
                .mapToDouble(i -> (tail.amount(i) - tail.threshold()) / unit)
                .toArray();
    }

    Slice at(double t) {
        // So near the exponential case the limit is reached to the last digit, and 0/0 is avoided.
        double phi = Math.abs(t) < 1e-100 ? 1e-100 : Math.expm1(t);
        double observed = sumOfLogs(uncapped, phi);
        int k = uncapped.length;
        double shape = (observed + sumOfLogs(capped, phi)) / k;
        double scale = shape / phi;
        return new Slice(t, shape, scale * unit, -k * Math.log(scale) - k - observed);
    }

    /** The log-likelihood in the unit of the claims. */
    double inMoney(Slice slice) {
        return slice.logLikelihood() - uncapped.length * Math.log(unit);
    }

    /** Σ ln(1 + φy), at one logarithm a block: this loop is nearly all the cost of a fit. */
    private static double sumOfLogs(double[] excesses, double phi) {
        boolean nearZero = Math.abs(phi) < 0.1;
        double sum = 0;
        for (int start = 0; start < excesses.length; start += BLOCK) {
            int end = Math.min(excesses.length, start + BLOCK);
            if (nearZero) {
                // Carries the product less 1, whose digits would be lost beside the 1.
                double growth = 0;
                for (int i = start; i < end; i++) {
                    growth += phi * excesses[i] * (1 + growth);
                }
                sum += Math.log1p(growth);
            } else {
                double product = 1;
                for (int i = start; i < end; i++) {
                    product *= 1 + phi * excesses[i];
                }
                sum += Math.log(product);
            }
        }
        return sum;
    }
}
