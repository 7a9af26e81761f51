package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.forecast.ReportedExposure;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Losses;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Says which corrections a study makes, and how large each is. */
public final class Adjustments {
    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Set<Correction> corrections;
    private final Valuation valuation;
    private final ReportingDelay delay;
    private final Storms storms;
    private final Prices prices;
    private final Maturity maturity;
    private final StormLosses stormLosses;
    private final ClaimFrequency frequency;

    public Adjustments(
            ClaimWindow window,
            PortfolioSettings settings,
            Set<Correction> corrections,
            Valuation valuation,
            ReportingDelay delay,
            Storms storms,
            Prices prices,
            Maturity maturity,
            StormLosses stormLosses,
            ClaimFrequency frequency) {
        this.window = window;
        this.settings = settings;
        this.corrections = corrections;
        this.valuation = valuation;
        this.delay = delay;
        this.storms = storms;
        this.prices = prices;
        this.maturity = maturity;
        this.stormLosses = stormLosses;
        this.frequency = frequency;
    }

    public List<Assessment.Adjustment> made() {
        List<Assessment.Adjustment> made = new ArrayList<>();
        for (Correction correction : Correction.values()) {
            if (corrections.contains(correction) && window.claims() > 0) {
                new Memo<>(() -> describe(correction))
                        .ifDefined()
                        .flatMap(found -> found)
                        .ifPresent(made::add);
            }
        }
        return List.copyOf(made);
    }

    private record Size(double number, String words) {}

    private Optional<Assessment.Adjustment> describe(Correction correction) {
        Size size = switch (correction) {
            case INFLATION -> inflation();
            case EXPOSURE -> exposure();
            case REPORTING_DELAY -> delay();
            case DEVELOPMENT -> development();
            case MATURITY -> maturity();
            case STORMS -> storms();
            case MIXED_YEARS -> mixing();
        };
        return Optional.ofNullable(size)
                .map(known -> new Assessment.Adjustment(correction.text(), known.words, known.number));
    }

    private @Nullable Size inflation() {
        if (prices.index() == null) {
            return null;
        }
        double factor = onAmounts(prices::inflation);
        String estimated = settings.forecast().estimateInflation()
                ? " at an estimated "
                        + Figures.percent(
                                prices.estimate().rate(Confidence.NINETY_FIVE).value()) + " a year"
                : "";
        return new Size(
                factor,
                "Amounts are brought to the prices of the twelve months after " + valuation.date() + estimated
                        + ", which " + change(factor, "their total") + ".");
    }

    private @Nullable Size exposure() {
        if (settings.forecast().exposure() == null) {
            return null;
        }
        List<CountedPeriod> periods = frequency.periods();
        double exposure =
                frequency.exposure().effective() + frequency.exposure().outstanding();
        double years = periods.stream()
                .mapToDouble(period -> period.exposure()
                        / valuation.relativeExposure(period.month().getYear()))
                .sum();
        return new Size(
                years / exposure,
                "Counts are scaled to the exposure of the coming year, which "
                        + change(years / exposure, "the claim rate") + ".");
    }

    private @Nullable Size delay() {
        if (!delay.applies()) {
            return null;
        }
        ReportedExposure exposure = frequency.exposure();
        double factor = 1 + exposure.outstanding() / exposure.effective();
        return new Size(
                factor,
                Figures.percent(delay.pattern().reportedBy(0))
                        + " of claims are reported in the month of the loss, and "
                        + Figures.percent(delay.pattern().reportedBy(12))
                        + " within twelve more. Allowing for those not reported by the end of "
                        + delay.lastCompleteMonth() + " " + change(factor, "the claim rate") + ".");
    }

    private @Nullable Size development() {
        if (settings.forecast().development() == null) {
            return null;
        }
        double factor = onAmounts(prices::development);
        return new Size(
                factor, "Amounts are developed to ultimate by their age, which " + change(factor, "their total") + ".");
    }

    private @Nullable Size maturity() {
        if (maturity.outcome() != Maturity.Outcome.MATURE_ONLY) {
            return null;
        }
        Losses fitted = maturity.fitted();
        double factor = fitted.total()
                / fitted.claims()
                / (maturity.all().total() / maturity.all().claims());
        String why = Objects.equals(settings.forecast().matureAfter(), maturity.age())
                ? ""
                : ", since large claims are slow to be reported";
        return new Size(
                factor,
                "Amounts are fitted to the " + Text.count(fitted.claims(), "claim") + " aged "
                        + Text.count(maturity.age(), "month")
                        + " or more" + why + ". Leaving out the "
                        + Text.count(maturity.all().claims() - fitted.claims()) + " younger "
                        + change(factor, "the mean claim") + ".");
    }

    private @Nullable Size storms() {
        if (!storms.areModelled()) {
            return null;
        }
        double rate = stormLosses.fit().model().frequency().mean();
        String law = switch (stormLosses.fit().laws().get(0)) {
            case LOGNORMAL -> "lognormal totals";
            case PARETO -> "Pareto totals";
            case OBSERVED -> "the totals seen";
            case TABLE -> "the losses of the catastrophes table";
        };
        String seen = storms.areApart()
                ? "The claims of " + Text.count(storms.seen().size(), "storm") + " are left out of the tail. "
                : "";
        return new Size(
                rate, seen + "Storms are modelled apart, at " + Figures.number(rate) + " a year with " + law + ".");
    }

    private @Nullable Size mixing() {
        return frequency
                .overdispersion()
                .map(found -> {
                    double deviation = Math.sqrt(frequency.fit().frequency().contagion());
                    return new Size(
                            deviation,
                            "Counts vary more from " + (found.byYear() ? "year to year" : "month to month")
                                    + " than chance explains. Annual loss and ruin allow for a year's rate to vary, with a standard deviation of "
                                    + Figures.percent(deviation)
                                    + (found.byYear() ? "." : ". If this is a regular season, they err high."));
                })
                .orElse(null);
    }

    private double onAmounts(ToDoubleFunction<YearMonth> factor) {
        return window.select(pane -> true, factor).total() / window.recorded().total();
    }

    private static String change(double factor, String what) {
        return (factor < 1 ? "lowers " : "raises ") + what + " by " + Figures.percent(Math.abs(factor - 1));
    }
}
