package dev.tailwatch.math.truncation;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.Hill;
import dev.tailwatch.math.tail.TailModel;

/**
 * The true tail under heavy-tailed bounds that are independent of the claims (Benchaira, Meraghni and Necir).
 *
 * <p>Truncation adds the bounds' Pareto exponent to that of the claims. So with Hill estimates H of the recorded claims
 * and H2 of their bounds, the true exponent is a = 1/H − 1/H2, with variance (1/H² + 1/H2² − 2δ/(H·H2))/k, where δ is
 * the covariance of the two. The chance of passing the threshold is Lynden-Bell's.
 */
public final class RandomBoundsTail implements TruncatedTail {

    private final Hill claims;
    private final Hill bounds;
    private final double exponent;
    private final double standardError;
    private final TailModel model;

    private RandomBoundsTail(TruncatedSample sample, Hill claims, Hill bounds) {
        this.claims = claims;
        this.bounds = bounds;
        double h = claims.index();
        double h2 = bounds.index();
        exponent = 1 / h - 1 / h2;
        if (exponent <= Pareto.FLAT) {
            throw new UndefinedException(
                    "the recorded claims are as heavy-tailed as their bounds, so the true tail cannot be told");
        }
        double u = claims.tail().threshold();
        double u2 = bounds.tail().threshold();
        double products = 0;
        for (int i = 0; i < sample.size(); i++) {
            if (sample.amount(i) > u && sample.bound(i) > u2) {
                products += (Math.log(sample.amount(i) / u) / h - 1) * (Math.log(sample.bound(i) / u2) / h2 - 1);
            }
        }
        double k = claims.tail().size();
        double k2 = bounds.tail().size();
        double variance = 1 / (h * h * k) + 1 / (h2 * h2 * k2) - 2 * products / (k * k2 * h * h2);
        if (!(variance > 0)) {
            throw new UndefinedException("the largest claims move with their bounds, which the method rules out");
        }
        standardError = Math.sqrt(variance);
        double below = sample.distribution(u);
        if (below == 0) {
            throw new UndefinedException(
                    "one of the largest claims is above the bounds of all smaller ones, so its weight cannot be told");
        }
        model = Pareto.tail(u, 1 - below, exponent);
    }

    /**
     * {@return the estimate}
     *
     * @param sample claims with finite bounds
     * @param k how many of the largest claims, and of the largest bounds, to use
     * @throws UndefinedException if k is below 20, a ≤ 0, or Lynden-Bell's product falls to 0 in the tail
     */
    public static RandomBoundsTail of(TruncatedSample sample, int k) {
        return new RandomBoundsTail(sample, Hill.of(sample.largestAmounts(k)), Hill.of(sample.largestBounds(k)));
    }

    @Override
    public TailModel model() {
        return model;
    }

    @Override
    public Estimate index(Confidence confidence) {
        double reach = confidence.z() * standardError;
        return new Estimate(1 / exponent, Pareto.index(exponent + reach), Pareto.index(exponent - reach));
    }

    /** Adds the errors of the exponent and of Lynden-Bell's product, with their correlation, on the log scale. */
    @Override
    public Estimate premium(double retention, double cover, Confidence confidence) {
        double value = premium(retention, cover);
        double relative = model.shape() / bounds.index();
        if (relative >= 1) {
            throw new UndefinedException("no interval: the true tail is heavier than that of the bounds");
        }
        double inflation = 1 / (1 - relative * relative);
        int k = claims.tail().size();
        double level = confidence.z() * Math.sqrt(inflation / k);
        double correlation = Math.min(1, relative / (claims.index() * standardError * Math.sqrt(k * inflation)));
        double reach = confidence.z() * standardError;
        double light = premiumAt(exponent + reach, retention, cover);
        double heavy = premiumAt(exponent - reach, retention, cover);
        if (value == 0 || Double.isInfinite(value)) {
            return new Estimate(value, light / Math.exp(level), heavy * Math.exp(level));
        }
        return new Estimate(
                value,
                value / Math.exp(combined(Math.log(value / light), level, correlation)),
                value * Math.exp(combined(Math.log(heavy / value), level, correlation)));
    }

    private double premiumAt(double otherExponent, double retention, double cover) {
        return Pareto.tail(model.threshold(), model.exceedanceProbability(), otherExponent)
                .survivalIntegral(retention, retention + cover);
    }

    private static double combined(double one, double other, double correlation) {
        return Math.sqrt(one * one + other * other + 2 * correlation * one * other);
    }
}
