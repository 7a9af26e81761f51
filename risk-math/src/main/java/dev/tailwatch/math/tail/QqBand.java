package dev.tailwatch.math.tail;

import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;

/**
 * Drees's test, at the 5% level, of whether a fitted tail describes its claims: a simultaneous band round the QQ plot.
 *
 * <p>Under the model the i-th largest claim, taken to the standard exponential scale, is near −ln t with t = (i −
 * 0.5)/(k + 0.5). The statistic is the largest distance from it, times √k·h(t) with h(t) = (t(1 − t))<sup>0.1</sup>/√(1/t
 * − 1 − ln²t). Heavily rounded amounts are rejected even when the law behind them fits.
 */
public final class QqBand {

    private final TailFit fit;
    private final double statistic;

    private QqBand(TailFit fit) {
        this.fit = fit;
        double largest = 0;
        for (int rank = 0; rank < fit.tail().size(); rank++) {
            double t = position(rank);
            double observed = fit.model().cumulativeHazard(fit.tail().amount(rank));
            largest = Math.max(largest, weight(t) * Math.abs(observed + Math.log(t)));
        }
        statistic = largest;
    }

    /**
     * {@return the band of a generalised Pareto fit, or of the Pareto tail of a Hill estimate}
     *
     * @param fit the fit to test
     * @throws UndefinedException if a claim in the tail is capped
     */
    public static QqBand of(TailFit fit) {
        if (fit.tail().uncapped() < fit.tail().size()) {
            throw new UndefinedException("the fit cannot be tested when claims above the threshold are capped");
        }
        return new QqBand(fit);
    }

    /** {@return the test statistic} */
    public double statistic() {
        return statistic;
    }

    /** {@return the statistic above which the fit is rejected: 2.78 for a Pareto tail, 2.5 for a generalised one} */
    public double criticalValue() {
        return fit instanceof Hill ? 2.78 : 2.5;
    }

    /** {@return whether some claim lies outside the band} */
    public boolean rejected() {
        return statistic > criticalValue();
    }

    /**
     * {@return the amount the model expects of one claim, with the band round it}
     *
     * @param rank 0 for the largest claim, up to k − 1
     */
    public Estimate expected(int rank) {
        double t = position(rank);
        double centre = -Math.log(t);
        double reach = criticalValue() / weight(t);
        TailModel model = fit.model();
        return new Estimate(
                model.amountAtHazard(centre),
                model.amountAtHazard(Math.max(0, centre - reach)),
                model.amountAtHazard(centre + reach));
    }

    private double position(int rank) {
        return (rank + 0.5) / (fit.tail().size() + 0.5);
    }

    private double weight(double t) {
        double log = Math.log(t);
        return Math.pow(t * (1 - t), 0.1) * Math.sqrt(fit.tail().size() / (1 / t - 1 - log * log));
    }
}
