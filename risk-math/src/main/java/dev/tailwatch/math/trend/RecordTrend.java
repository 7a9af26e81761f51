package dev.tailwatch.math.trend;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A rising trend judged only by which years set a record, so whatever the law of the losses (Nevzorov's model; Kukush,
 * Chernikov and Pfeifer).
 *
 * <p>Year i has distribution function F^(g^(i−1)) with g ≥ 1, and so beats all earlier years with probability 1/(1 +
 * 1/g + … + g^(1−i)), independently of the others. The trend g is not the growth in money; {@link
 * FrechetTrend#yearlyGrowth} is.
 */
public final class RecordTrend {

    private static final double FLAT = 1e-7;
    private static final double STEEPEST = 100;

    private final int years;
    private final List<Integer> records;
    private final double logTrend;

    private RecordTrend(int years, List<Integer> records) {
        this.years = years;
        this.records = List.copyOf(records);
        this.logTrend = score(FLAT) <= 0 ? 0 : root(this::score, FLAT, STEEPEST);
    }

    /**
     * {@return the maximum-likelihood fit}
     *
     * @param losses one loss for each year, in time order
     * @throws UndefinedException with fewer than 10 years, or if every year is a record
     */
    public static RecordTrend of(double... losses) {
        FrechetTrend.requireEnoughYears(losses);
        List<Integer> records = new ArrayList<>(List.of(1));
        for (int year = 2; year <= losses.length; year++) {
            if (losses[year - 1] > losses[records.get(records.size() - 1) - 1]) {
                records.add(year);
            }
        }
        if (records.size() == losses.length) {
            throw new UndefinedException("every year is a record, so records put no limit on the trend");
        }
        return new RecordTrend(losses.length, records);
    }

    /**
     * {@return the authors' interval g ± z·g√((g − 1)/n), for comparison with their tables} It covers far too little
     * below 100 years; use {@link #trend}.
     *
     * @param trend the estimate g
     * @param years n
     * @param confidence the nominal level
     */
    public static Estimate asymptoticInterval(double trend, int years, Confidence confidence) {
        double reach = confidence.z() * trend * Math.sqrt((trend - 1) / years);
        return new Estimate(trend, trend - reach, trend + reach);
    }

    /** {@return the years that strictly beat all earlier ones, counted from 1; the first year is among them} */
    public List<Integer> records() {
        return records;
    }

    /**
     * {@return g with its likelihood-ratio interval; 1 means no trend}
     *
     * @param confidence the level of the interval
     */
    public Estimate trend(Confidence confidence) {
        double floor = logLikelihood() - confidence.deviance() / 2;
        UnivariateFunction margin = u -> logLikelihood(u) - floor;
        double lower = margin.value(0) >= 0 ? 0 : root(margin, 0, logTrend);
        return new Estimate(Math.exp(logTrend), Math.exp(lower), Math.exp(root(margin, logTrend, STEEPEST)));
    }

    /** {@return the exact probability of at least this many records if there were no trend} */
    public double noTrendPValue() {
        // The count is a sum of independent Bernoulli(1/i); the last cell gathers "this many or more".
        int seen = records.size();
        double[] chance = new double[seen + 1];
        chance[1] = 1;
        for (int year = 2; year <= years; year++) {
            for (int count = seen - 1; count >= 1; count--) {
                double moving = chance[count] / year;
                chance[count + 1] += moving;
                chance[count] -= moving;
            }
        }
        return chance[seen];
    }

    /** {@return the log-likelihood of the record years at the fit} */
    public double logLikelihood() {
        return logLikelihood(logTrend);
    }

    /** The product over years telescopes, leaving a term for each record and one for the last year. */
    private double logLikelihood(double u) {
        double sum = -(years - records.size()) * u - logWeight(years, u);
        for (int year : records.subList(1, records.size())) {
            sum -= logWeight(year - 1, u);
        }
        return sum;
    }

    private double score(double u) {
        double sum = -(years - records.size()) - logWeightSlope(years, u);
        for (int year : records.subList(1, records.size())) {
            sum -= logWeightSlope(year - 1, u);
        }
        return sum;
    }

    /** ln(1 + 1/g + … + g^(1−i)) at u = ln g. */
    private static double logWeight(int i, double u) {
        return Math.log(u == 0 ? i : Math.expm1(-i * u) / Math.expm1(-u));
    }

    private static double logWeightSlope(int i, double u) {
        return i / Math.expm1(i * u) - 1 / Math.expm1(u);
    }

    private static double root(UnivariateFunction function, double from, double to) {
        return new BrentSolver(1e-12).solve(500, function, from, to);
    }
}
