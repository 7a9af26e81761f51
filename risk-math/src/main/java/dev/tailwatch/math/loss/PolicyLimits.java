package dev.tailwatch.math.loss;

import java.util.Arrays;

/** How policy limits are spread over claims. A policy without a limit has an infinite one. */
public final class PolicyLimits {

    /** No policy has a limit. */
    public static final PolicyLimits NONE = of(Double.POSITIVE_INFINITY);

    private final Atoms limits;

    private PolicyLimits(Atoms limits) {
        this.limits = limits;
    }

    /**
     * {@return equally common limits}
     *
     * @param limits at least one limit
     */
    public static PolicyLimits of(double... limits) {
        return new PolicyLimits(Atoms.equallyLikely(limits));
    }

    /**
     * {@return limits with weights, such as the number of claims under each}
     *
     * @param limits at least one limit, in any order
     * @param weights a weight for each, none negative and not all zero
     */
    public static PolicyLimits weighted(double[] limits, double[] weights) {
        return new PolicyLimits(Atoms.of(limits, weights));
    }

    /** The limits of the policies that can pay more than an amount; that amount alone if none can. */
    PolicyLimits above(double amount) {
        int first = limits.firstAbove(amount);
        if (first == limits.size()) {
            return of(amount);
        }
        double[] amounts = new double[limits.size() - first];
        double[] weights = new double[amounts.length];
        Arrays.setAll(amounts, i -> limits.amount(first + i));
        Arrays.setAll(weights, i -> limits.probability(first + i));
        return weighted(amounts, weights);
    }

    /**
     * At most so many finite limits, each the mean of neighbours within a like ratio, since every layer integral costs
     * a step per limit and sums insured can all differ.
     */
    PolicyLimits groupedInto(int groups) {
        int finite = limits.firstAbove(Double.MAX_VALUE);
        if (finite <= groups) {
            return this;
        }
        double range = Math.log(limits.amount(finite - 1) / limits.amount(0));
        double[] amounts = new double[groups + 1];
        double[] weights = new double[groups + 1];
        for (int i = 0; i < finite; i++) {
            int group = Math.min(groups - 1, (int) (groups * Math.log(limits.amount(i) / limits.amount(0)) / range));
            weights[group] += limits.probability(i);
            amounts[group] += (limits.amount(i) - amounts[group]) * limits.probability(i) / weights[group];
        }
        amounts[groups] = Double.POSITIVE_INFINITY;
        weights[groups] = limits.probabilityFrom(finite);
        return weighted(amounts, weights);
    }

    Severity applyTo(Severity loss) {
        return Double.isInfinite(limits.amount(0)) ? loss : new LimitedSeverity(loss, limits);
    }
}
