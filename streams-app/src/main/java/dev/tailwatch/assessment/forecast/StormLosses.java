package dev.tailwatch.assessment.forecast;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.book.EventLoss;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.loss.StormFit;
import dev.tailwatch.settings.ForecastSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.LogAmounts;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** What the storms would cost in the coming year. Their claims are no independent draws, so each storm's total is one loss. */
public final class StormLosses {
    private static final int FEWEST_ALIKE = 200;

    /** A storm of last week is not taken for more than twenty times what has been reported of it. */
    private static final double LEAST_SHARE_REPORTED = 0.05;

    private final ClaimWindow window;
    private final Valuation valuation;
    private final ReportingDelay delay;
    private final Storms storms;
    private final Prices prices;
    private final Maturity maturity;
    private final Memo<double[]> totals = new Memo<>(this::scaleTotals);
    private final Memo<StormFit> fit = new Memo<>(this::fitTotals);

    public StormLosses(
            ClaimWindow window,
            Valuation valuation,
            ReportingDelay delay,
            Storms storms,
            Prices prices,
            Maturity maturity) {
        this.window = window;
        this.valuation = valuation;
        this.delay = delay;
        this.storms = storms;
        this.prices = prices;
        this.maturity = maturity;
    }

    public StormFit fit() {
        return fit.get();
    }

    /** What each storm seen would cost in the coming year. */
    public double[] totals() {
        return totals.get().clone();
    }

    /** How many claims each would have. Only their sum is known, and it is shared out as the totals are. */
    public double[] claims() {
        if (!storms.areApart()) {
            return new double[0];
        }
        double claims = claimsByMonth().entrySet().stream()
                .filter(month -> window.gaps().stream()
                        .noneMatch(gap -> gap.contains(month.getKey().atDay(15))))
                .mapToDouble(month -> month.getValue().claims() * toComingYear(month.getKey()))
                .sum();
        double all = Arrays.stream(totals.get()).sum();
        return Arrays.stream(totals.get())
                .map(total -> claims * total / all)
                .filter(count -> count > 0)
                .toArray();
    }

    /** The claims of the storms seen that are still to be reported. */
    public double unreported() {
        return overStormClaims(share -> (1 - share) / share);
    }

    public double unreportedVariance() {
        return overStormClaims(share -> (1 - share) / (share * share));
    }

    /** A sum over the claims of the storms that are modelled apart, of a function of their month's reported share. */
    private double overStormClaims(DoubleUnaryOperator ofShare) {
        return claimsByMonth().entrySet().stream()
                .mapToDouble(month -> month.getValue().claims() * ofShare.applyAsDouble(reported(month.getKey())))
                .sum();
    }

    private Map<YearMonth, LogAmounts> claimsByMonth() {
        return storms.areApart()
                ? window.select(key -> key.series().isOfStorms(), month -> 1).logAmounts()
                : Map.of();
    }

    private double reported(YearMonth month) {
        return Math.max(LEAST_SHARE_REPORTED, delay.shareToDate(month));
    }

    private StormFit fitTotals() {
        List<ForecastSettings.Catastrophe> table = storms.table();
        if (!table.isEmpty()) {
            return StormFit.ofTable(
                    table.stream()
                            .mapToDouble(ForecastSettings.Catastrophe::rate)
                            .toArray(),
                    table.stream()
                            .mapToDouble(ForecastSettings.Catastrophe::loss)
                            .toArray());
        }
        window.requireDates();
        if (storms.seen().isEmpty()) {
            throw new UndefinedException("no event_id has " + EventLoss.STORM_CLAIMS + " claims or more");
        }
        return StormFit.of(totals.get(), storms.yearsObserved());
    }

    private double[] scaleTotals() {
        return storms.seen().stream()
                .mapToDouble(storm -> {
                    YearMonth month = YearMonth.from(storm.occurred().date());
                    return storm.amount() * prices.factor(month) * toComingYear(month) * stillToDevelop(month);
                })
                .toArray();
    }

    private double toComingYear(YearMonth month) {
        double exposure = valuation.relativeExposure(valuation.observed(month).getYear());
        return exposure == 0 ? 1 : 1 / (exposure * reported(month));
    }

    /** Storms are too few to leave out the immature ones, so these grow as ordinary claims of about their age have yet to. */
    private double stillToDevelop(YearMonth month) {
        if (maturity.outcome() != Maturity.Outcome.MATURE_ONLY || valuation.age(month) >= maturity.age()) {
            return 1;
        }
        LogAmounts alike = LogAmounts.sum(maturity.all()
                .logAmounts()
                .subMap(month.minusMonths(5), month.plusMonths(6))
                .values());
        LogAmounts mature = LogAmounts.sum(maturity.mature().logAmounts().values());
        return alike.claims() < FEWEST_ALIKE ? 1 : Math.max(1, Math.exp(mature.mean() - alike.mean()));
    }
}
