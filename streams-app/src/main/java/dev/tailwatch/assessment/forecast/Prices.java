package dev.tailwatch.assessment.forecast;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.DevelopmentFactors;
import dev.tailwatch.math.forecast.InflationFit;
import dev.tailwatch.math.forecast.PriceIndex;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.LogAmounts;
import dev.tailwatch.window.Losses;
import java.time.YearMonth;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The factors that bring each month's amounts to ultimate, at the prices of the coming year. */
public final class Prices {
    private static final double LARGEST_FACTOR = 1e9;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Set<Correction> corrections;
    private final Valuation valuation;
    private final Storms storms;
    private final MatureAge matureAge;
    private final Memo<InflationFit> estimate = new Memo<>(this::fit);

    public Prices(
            ClaimWindow window,
            PortfolioSettings settings,
            Set<Correction> corrections,
            Valuation valuation,
            Storms storms,
            MatureAge matureAge) {
        this.window = window;
        this.settings = settings;
        this.corrections = corrections;
        this.valuation = valuation;
        this.storms = storms;
        this.matureAge = matureAge;
    }

    public double factor(YearMonth month) {
        return inflation(month) * development(month);
    }

    public double inflation(YearMonth month) {
        PriceIndex index = index();
        if (index == null) {
            return 1;
        }
        double factor = index.factor(valuation.middle(valuation.observed(month)), valuation.comingMiddle());
        return Math.max(1 / LARGEST_FACTOR, Math.min(LARGEST_FACTOR, factor));
    }

    public double development(YearMonth month) {
        DevelopmentFactors factors = settings.forecast().development();
        return factors == null || !corrections.contains(Correction.DEVELOPMENT) ? 1 : factors.at(valuation.age(month));
    }

    public InflationFit estimate() {
        return estimate.get();
    }

    /** The standard error of the logarithm of every amount: 0 unless inflation is estimated. */
    public double logDeviation() {
        return estimated()
                .map(fit -> fit.logDeviation(valuation.comingMiddle()))
                .orElse(0.0);
    }

    /** An amount's interval, widened by that error. */
    public Estimate withLevelError(Estimate amount, Confidence confidence) {
        return estimated()
                .filter(fit -> Double.isFinite(amount.value()) && amount.value() > 0)
                .map(fit -> amount.times(fit.level(valuation.comingMiddle(), confidence)))
                .orElse(amount);
    }

    public @Nullable PriceIndex index() {
        return corrections.contains(Correction.INFLATION)
                ? estimated()
                        .map(InflationFit::index)
                        .orElse(settings.forecast().inflation())
                : null;
    }

    private Optional<InflationFit> estimated() {
        return settings.forecast().estimateInflation() && corrections.contains(Correction.INFLATION)
                ? estimate.ifDefined()
                : Optional.empty();
    }

    private InflationFit fit() {
        if (!settings.forecast().estimateInflation()) {
            throw new UndefinedException("inflation is not set to estimate");
        }
        window.requireDates();
        Losses developed = window.select(storms::isOrdinary, this::development);
        int mature = matureAge.of(developed);
        SortedMap<YearMonth, LogAmounts> months = new TreeMap<>(developed.logAmounts());
        months.entrySet()
                .removeIf(month -> month.getValue().claims() == 0
                        || valuation.age(month.getKey()) < mature
                        || !valuation.observed(month.getKey()).equals(month.getKey()));
        return InflationFit.of(
                months.keySet().stream().mapToDouble(valuation::middle).toArray(),
                months.values().stream().mapToLong(logs -> (long) logs.claims()).toArray(),
                months.values().stream().mapToDouble(LogAmounts::mean).toArray());
    }
}
