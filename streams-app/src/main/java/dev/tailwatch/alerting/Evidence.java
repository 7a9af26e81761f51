package dev.tailwatch.alerting;

import dev.tailwatch.math.Confidence;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * How sure an interval must be before it makes an alert critical, given that it is looked at again and again.
 *
 * <p>An estimate from a sliding window of length W is close to a stationary Gaussian process with correlation
 * 1 − |t|/W. Watched without pause for a time T, it passes z standard errors with probability about
 * Φ(−z) + (T/W)·z·φ(z) (Pickands 1969). This solves for z, so the number of looks does not matter. W is the
 * time observed so far, which makes a young portfolio, whose estimate renews itself fastest, the hardest to convict.
 */
public final class Evidence {
    private static final double FALSE_ALARMS = 0.05;
    private static final double HORIZON_DAYS = 3652.5;
    private static final int RECENT_DAYS = 90;

    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    private Evidence() {}

    /** The level at which a portfolio whose true value sits on the limit has a 5% chance in ten years of passing it. */
    public static Confidence toBeCritical(String measure, long observedDays) {
        long memory = measure.equals("recent_exceedance_ratio") ? RECENT_DAYS : Math.max(1, observedDays);
        double renewals = Math.max(1, HORIZON_DAYS / memory);
        double z = new BrentSolver(1e-6)
                .solve(
                        100,
                        level -> NORMAL.cumulativeProbability(-level)
                                + renewals * level * NORMAL.density(level)
                                - FALSE_ALARMS,
                        1,
                        8);
        return new Confidence(1 - 2 * NORMAL.cumulativeProbability(-z));
    }
}
