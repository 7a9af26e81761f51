package dev.tailwatch.math.loss;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;

/** The smaller of a loss and an independent limit. */
record LimitedSeverity(Severity loss, Atoms limits) implements Severity {

    @Override
    public double survival(double amount) {
        return loss.survival(amount) * limits.probabilityFrom(limits.firstAbove(amount));
    }

    @Override
    public double layerMean(double from, double to) {
        return overSteps(from, to, loss::layerMean);
    }

    @Override
    public double layerSecondMoment(double from, double to) {
        return overSteps(
                from,
                to,
                (low, high) -> loss.layerSecondMoment(low, high)
                        + (low > from ? 2 * (low - from) * loss.layerMean(low, high) : 0));
    }

    @Override
    public double exponentialIntegral(double exponent, double from, double to) {
        return overSteps(from, to, (low, high) -> loss.exponentialIntegral(exponent, low, high));
    }

    @Override
    public List<Double> breakpoints() {
        return Stream.concat(loss.breakpoints().stream(), limits.largest()).toList();
    }

    /** Between two neighbouring limits the share of policies still paying is constant. */
    private double overSteps(double from, double to, DoubleBinaryOperator integral) {
        double sum = 0;
        double low = from;
        for (int i = limits.firstAbove(from); i < limits.size() && low < to; i++) {
            double high = Math.min(to, limits.amount(i));
            sum += limits.probabilityFrom(i) * integral.applyAsDouble(low, high);
            low = high;
        }
        return sum;
    }
}
