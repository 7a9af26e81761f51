package dev.tailwatch.math.truncation;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.Hill;
import dev.tailwatch.math.tail.TailModel;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The true tail under one fixed bound, or a few, by the likelihood given the bounds (Aban, Meerschaert and Panorska
 * 2006).
 *
 * <p>The exponent a maximises k ln a − aΣ ln(X/u) − Σ ln(1 − (Y/u)^(−a)) over the k claims above u. The chance S of
 * passing u is the one at which k such claims are expected, where a claim with bound Y is one of them with probability
 * S(1 − q)/(1 − Sq), q = (Y/u)^(−a). Intervals are by likelihood ratio.
 */
public final class FixedBoundsTail implements TruncatedTail {

    private static final int REGION_STEPS = 16;

    private final double threshold;
    private final int size;
    private final double logExcesses;
    private final Map<Double, Integer> tailLogBounds = new TreeMap<>();
    private final Map<Double, Integer> reachingLogBounds = new TreeMap<>();
    private final int reaching;
    private final double exponent;
    private final TailModel model;

    private FixedBoundsTail(TruncatedSample sample, Hill recorded) {
        threshold = recorded.tail().threshold();
        size = recorded.tail().size();
        logExcesses = recorded.index() * size;
        for (int i = 0; i < sample.size(); i++) {
            double logBound = Math.log(sample.bound(i) / threshold);
            if (sample.bound(i) > threshold) {
                reachingLogBounds.merge(logBound, 1, Integer::sum);
            }
            if (sample.amount(i) > threshold) {
                tailLogBounds.merge(logBound, 1, Integer::sum);
            }
        }
        reaching =
                reachingLogBounds.values().stream().mapToInt(Integer::intValue).sum();
        double lowest = 1e-3 / recorded.index();
        if (!(score(lowest) > 0) || reaching == size) {
            throw new UndefinedException(
                    "the claims do not thin out below their bound, so the true tail cannot be told");
        }
        exponent = root(this::score, lowest, 2 / recorded.index());
        model = tail(exponent, (double) size / reaching);
    }

    /**
     * {@return the estimate}
     *
     * @param sample the claims; a bound may be infinite
     * @param k how many of the largest claims to use
     * @throws UndefinedException if k is below 20, or the likelihood is greatest at a ≤ 0
     */
    public static FixedBoundsTail of(TruncatedSample sample, int k) {
        return new FixedBoundsTail(sample, Hill.of(sample.largestAmounts(k)));
    }

    @Override
    public TailModel model() {
        return model;
    }

    @Override
    public Estimate index(Confidence confidence) {
        return new Estimate(
                1 / exponent, Pareto.index(highestExponent(confidence)), Pareto.index(lowestExponent(confidence)));
    }

    @Override
    public Estimate premium(double retention, double cover, Confidence confidence) {
        double value = premium(retention, cover);
        double lowest = lowestExponent(confidence);
        double highest = highestExponent(confidence);
        double share = (double) size / reaching;
        double lower = value;
        double upper = value;
        for (int step = 0; step <= REGION_STEPS; step++) {
            double a = lowest + (highest - lowest) * (1 - Math.cos(Math.PI * step / REGION_STEPS)) / 2;
            // The deviance that the exponent leaves is spent on the share of claims above the threshold.
            double left = Math.max(0, confidence.deviance() - deviance(a));
            double odds = Math.exp(Math.sqrt(left / (size * (1 - share))));
            for (double factor : new double[] {1 / odds, odds}) {
                double premium = tail(a, share * factor / (1 - share + share * factor))
                        .survivalIntegral(retention, retention + cover);
                lower = Math.min(lower, premium);
                upper = Math.max(upper, premium);
            }
        }
        return new Estimate(value, lower, upper);
    }

    private TailModel tail(double a, double recordedShare) {
        UnivariateFunction surplus = s -> {
            double expected = 0;
            for (Map.Entry<Double, Integer> bound : reachingLogBounds.entrySet()) {
                double seen = s * -Math.expm1(-a * bound.getKey());
                expected += bound.getValue() * (s == 1 ? 1 : seen / (1 - s + seen));
            }
            return expected / reaching - recordedShare;
        };
        return Pareto.tail(threshold, root(surplus, 0, 1), a);
    }

    private double lowestExponent(Confidence confidence) {
        double cutOff = confidence.deviance();
        return deviance(Pareto.FLAT) <= cutOff ? Pareto.FLAT : root(a -> deviance(a) - cutOff, Pareto.FLAT, exponent);
    }

    private double highestExponent(Confidence confidence) {
        double cutOff = confidence.deviance();
        return root(a -> deviance(a) - cutOff, exponent, (cutOff + 100) * size / logExcesses);
    }

    private double deviance(double a) {
        return 2 * (logLikelihood(exponent) - logLikelihood(a));
    }

    private double logLikelihood(double a) {
        double sum = size * Math.log(a) - a * logExcesses;
        for (Map.Entry<Double, Integer> bound : tailLogBounds.entrySet()) {
            sum -= bound.getValue() * Math.log(-Math.expm1(-a * bound.getKey()));
        }
        return sum;
    }

    private double score(double a) {
        double sum = size / a - logExcesses;
        for (Map.Entry<Double, Integer> bound : tailLogBounds.entrySet()) {
            if (Double.isFinite(bound.getKey())) {
                sum -= bound.getValue() * bound.getKey() / Math.expm1(a * bound.getKey());
            }
        }
        return sum;
    }

    private static double root(UnivariateFunction function, double from, double to) {
        return new BrentSolver(1e-12, 1e-14).solve(500, function, from, to);
    }
}
