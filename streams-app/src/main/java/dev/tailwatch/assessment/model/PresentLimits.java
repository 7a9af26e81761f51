package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.book.Histogram;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.loss.PolicyLimits;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.LogAmounts;
import dev.tailwatch.window.Loss;
import dev.tailwatch.window.Losses;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The policy limits that the coming year's large claims will meet. */
public final class PresentLimits {
    private static final int FEWEST_RECENT = 20;
    private static final double LEAST_RISE = 1.05;
    private static final double STANDARD_ERRORS = 4;

    private final PortfolioSettings settings;
    private final Losses claims;
    private final Memo<Histogram> recent;
    private final Memo<Histogram> earlier;
    private final Map<Integer, Histogram> byYear = new HashMap<>();

    public PresentLimits(ClaimWindow window, PortfolioSettings settings) {
        this.settings = settings;
        claims = window.recorded();
        YearMonth lastEarlier = YearMonth.from(window.asOf()).minusYears(1);
        recent = new Memo<>(() -> claims.limits(month -> month.isAfter(lastEarlier)));
        earlier = new Memo<>(() -> claims.limits(month -> !month.isAfter(lastEarlier)));
    }

    /** The most that any policy pays on one claim; infinite if some claim has no limit. */
    public double largest() {
        if (claims.claims() == 0 || claims.limited() < claims.claims()) {
            return Double.POSITIVE_INFINITY;
        }
        Histogram all = claims.limits(month -> true);
        double limit = new BigDecimal(all.mean(all.size() - 1), new MathContext(14)).doubleValue();
        return Math.max(limit, claims.largest(1).get(0).amount());
    }

    /** How much higher a typical limit of the last twelve months is than an earlier one; 1 unless it clearly is. */
    public double rise() {
        LogAmounts now = LogAmounts.of(recent.get(), 1);
        LogAmounts before = LogAmounts.of(earlier.get(), 1);
        if (now.claims() < FEWEST_RECENT
                || before.claims() < FEWEST_RECENT
                || settings.forecast().asRecorded()) {
            return 1;
        }
        double variance = (now.scatter() + before.scatter()) / (now.claims() + before.claims());
        double least = Math.max(
                Math.log(LEAST_RISE),
                STANDARD_ERRORS * Math.sqrt(variance / now.claims() + variance / before.claims()));
        return now.mean() - before.mean() > least ? Math.exp(now.mean() - before.mean()) : 1;
    }

    /**
     * The limits of the tail's own claims: large risks have both the large limits and the large losses, so the limits of
     * all claims would cut too much. Unlimited policies keep a little weight even if none has reached the tail yet.
     */
    PolicyLimits ofTail(List<Loss> tail) {
        boolean raised = rise() > 1;
        double[] limits = new double[tail.size() + 1];
        double[] weights = new double[limits.length];
        Arrays.fill(limits, Double.POSITIVE_INFINITY);
        Arrays.fill(weights, 1);
        for (int i = 0; i < tail.size(); i++) {
            Claim claim = tail.get(i).claim();
            Double limit = claim.details().mostPaid();
            if (limit != null) {
                limits[i] = Math.max(raised ? today(limit, tail.get(i).date().getYear()) : limit, claim.amount());
            }
        }
        weights[tail.size()] = (double) (claims.claims() - claims.limited()) / claims.claims();
        return PolicyLimits.weighted(limits, weights);
    }

    /** The limit that ranks among the recent ones as this one did in its year. */
    private double today(double limit, int year) {
        Histogram then = byYear.computeIfAbsent(year, any -> claims.limits(month -> month.getYear() == year));
        Histogram now = recent.get();
        double below = 0;
        int own = 0;
        while (own < then.size() - 1 && Math.abs(then.mean(own + 1) - limit) < Math.abs(then.mean(own) - limit)) {
            below += then.count(own++);
        }
        double rank = (below + then.count(own) / 2.0) / then.count() * now.count();
        int bucket = 0;
        while (bucket < now.size() - 1 && rank > now.count(bucket)) {
            rank -= now.count(bucket++);
        }
        return Math.max(limit, now.mean(bucket));
    }
}
