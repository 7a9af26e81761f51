package dev.tailwatch.math.trend;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One {@link LossLaw} fitted to yearly losses.
 *
 * @param law the law
 * @param s its first parameter
 * @param a its second parameter
 * @param logLikelihood the log-likelihood; the laws have two parameters each, so they compare directly
 */
public record LossLawFit(LossLaw law, double s, double a, double logLikelihood) {

    /**
     * {@return a fit of every law, the most likely first}
     *
     * @param losses yearly losses with no trend, such as {@link FrechetTrend#detrendedTo}
     */
    public static List<LossLawFit> ranked(double... losses) {
        return Arrays.stream(LossLaw.values())
                .map(law -> law.fit(losses))
                .sorted(Comparator.comparingDouble(LossLawFit::logLikelihood).reversed())
                .toList();
    }

    /**
     * {@return the loss exceeded once in so many years on average}
     *
     * @param years the return period, above 1
     */
    public double probableMaximumLoss(double years) {
        return law.probableMaximumLoss(s, a, years);
    }
}
