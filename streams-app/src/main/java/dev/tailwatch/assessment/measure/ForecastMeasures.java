package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.plot.ForecastPlots;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.Exposure;
import dev.tailwatch.settings.ForecastSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the corrections estimate on the way to the coming year, and where they fall short. */
final class ForecastMeasures implements MeasureGroup {
    private static final double MOST_IN_LAST_QUARTER_OF_LAGS = 0.01;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Valuation valuation;
    private final ReportingDelay delay;
    private final Prices prices;
    private final Maturity maturity;
    private final StormLosses stormLosses;
    private final ClaimFrequency frequency;
    private final ForecastPlots forecastPlots;

    ForecastMeasures(
            ClaimWindow window,
            PortfolioSettings settings,
            Valuation valuation,
            ReportingDelay delay,
            Prices prices,
            Maturity maturity,
            StormLosses stormLosses,
            ClaimFrequency frequency,
            ForecastPlots forecastPlots) {
        this.window = window;
        this.settings = settings;
        this.valuation = valuation;
        this.delay = delay;
        this.prices = prices;
        this.maturity = maturity;
        this.stormLosses = stormLosses;
        this.frequency = frequency;
        this.forecastPlots = forecastPlots;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept("unreported_claims", frequency::unreported);
        measures.accept("storms_per_year", level -> Measure.of(stormLosses.fit().rate(level)));
        measures.accept("claims_inflation", this::inflation);
    }

    private Measure inflation(Confidence confidence) {
        return Measure.of(prices.estimate().rate(confidence));
    }

    @Override
    public void urgentNotes(Consumer<String> notes) {
        ForecastSettings forecast = settings.forecast();
        if (forecast.asRecorded() || window.claims() == 0) {
            return;
        }
        if (window.precision() == LossDate.Precision.NONE) {
            if (forecast.needsDates()) {
                notes.accept(
                        "The claims have no loss dates, so inflation, exposure, mature_after and development are not applied.");
            }
            return;
        }
        Measure inflation = Measure.orReason(() -> inflation(Confidence.NINETY_FIVE));
        if (forecast.estimateInflation() && inflation.value() == null) {
            notes.accept("Amounts are not indexed: " + inflation.reason() + ".");
        }
        noteBorrowedExposure(forecast.exposure(), notes);
        if (window.reports().range() != null) {
            noteDelay(notes);
        }
        if (maturity.outcome() == Maturity.Outcome.YOUNG_ARE_HEAVIER) {
            notes.accept(
                    "The claims of the last " + Text.count(maturity.age(), "month")
                            + " are not yet mature, but are already heavier than the older ones allow, so they are in the fit as they stand.");
        }
    }

    private void noteBorrowedExposure(@Nullable Exposure exposure, Consumer<String> notes) {
        List<String> missing = IntStream.rangeClosed(
                        window.from().getYear(), valuation.date().plusYears(1).getYear())
                .filter(year -> exposure != null && (!exposure.isGiven(year) || isBlankPlan(year)))
                .mapToObj(Integer::toString)
                .toList();
        if (!missing.isEmpty()) {
            String years = missing.size() > 4
                    ? missing.size() + " years, the first " + missing.get(0) + " and the last "
                            + missing.get(missing.size() - 1)
                    : String.join(", ", missing);
            notes.accept(
                    "exposure is not given for " + years + ", so the nearest year's is used. Give it for every year"
                            + " observed and for the coming twelve months." + growthLeftOut());
        }
    }

    /** A year with no loss date in it yet is no gap, so its exposure of 0 says nothing. */
    private boolean isBlankPlan(int year) {
        return year > window.asOf().getYear() && valuation.relativeExposure(year) == 0;
    }

    private String growthLeftOut() {
        Exposure exposure = Objects.requireNonNull(settings.forecast().exposure());
        int coming = valuation.date().plusYears(1).getYear();
        if ((exposure.isGiven(coming) && !isBlankPlan(coming)) || !exposure.isGiven(coming - 2)) {
            return "";
        }
        double growth = valuation.relativeExposure(coming - 1) / valuation.relativeExposure(coming - 2) - 1;
        return growth > 0 && Double.isFinite(growth)
                ? " The book grew by " + Figures.percent(growth) + " in " + (coming - 1)
                        + ", and if that goes on the figures are too low."
                : "";
    }

    private void noteDelay(Consumer<String> notes) {
        try {
            double late = delay.pattern().lateShare();
            if (late > MOST_IN_LAST_QUARTER_OF_LAGS) {
                notes.accept(
                        Figures.percent(late)
                                + " of claims are reported in the last quarter of the longest delay that this"
                                + " history can show. Later reports are likely and are not allowed for, so the claim rate may be too low.");
            }
        } catch (UndefinedException e) {
            notes.accept("Claims not yet reported are not allowed for: " + e.reason() + ".");
        }
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {
        plots.accept("bridge", forecastPlots::bridge);
        plots.accept("reporting", forecastPlots::reporting);
        plots.accept("by_year", forecastPlots::byYear);
    }
}
