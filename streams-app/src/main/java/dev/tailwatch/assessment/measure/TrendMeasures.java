package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.YearlyTotals;
import dev.tailwatch.assessment.plot.TrendPlot;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.trend.FrechetTrend;
import dev.tailwatch.math.trend.LossLaw;
import dev.tailwatch.math.trend.LossLawFit;
import dev.tailwatch.math.trend.RecordTrend;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.Block;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Trend and probable maximum loss of the totals of all complete stored years, however short the window is. */
final class TrendMeasures implements MeasureGroup {
    /** Laws that differ by this factor are worth a remark. */
    private static final double NOTABLE_DISAGREEMENT = 2;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final YearlyTotals yearlyTotals;
    private final Memo<List<Block>> years = new Memo<>(this::readYears);
    private final Memo<RecordTrend> records = new Memo<>(() -> RecordTrend.of(totals()));
    private final Memo<FrechetTrend> frechet = new Memo<>(this::fitFrechet);
    private final Memo<LossLawFit> bestLaw =
            new Memo<>(() -> LossLawFit.ranked(detrended()).get(0));

    TrendMeasures(ClaimWindow window, PortfolioSettings settings, YearlyTotals yearlyTotals) {
        this.window = window;
        this.settings = settings;
        this.yearlyTotals = yearlyTotals;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept("record_trend", confidence -> Measure.of(records.get().trend(confidence)));
        measures.accept("frechet_trend", confidence -> Measure.of(frechet.get().trend(confidence)));
        measures.accept("yearly_growth", confidence -> Measure.of(frechet.get().yearlyGrowth(confidence)));
        measures.accept(
                "yearly_forecast",
                confidence -> nextYear(0.5, confidence)
                        .because("for "
                                + (years.get().get(0).start().getYear()
                                        + frechet.get().years())));
        for (double period : settings.returnPeriods()) {
            measures.accept(
                    "pml_" + Figures.plain(period) + "y",
                    confidence -> remarkOnLaw(nextYear(1 - 1 / period, confidence), period));
        }
    }

    @Override
    public void notes(Consumer<String> notes) {
        if (looksLikeYearlyTotals()) {
            notes.accept("Each year has one amount, so these look like yearly totals. Read the trend and pml_* figures;"
                    + " the others take each total for a single claim.");
        }
        yearlyTotals
                .partYear()
                .filter(part ->
                        years.get().stream().noneMatch(year -> year.start().getYear() == part.year()))
                .ifPresent(part -> notes.accept(
                        "The last year, " + part.year() + ", looks incomplete, so the trend and pml_* leave it out."));
    }

    private Measure remarkOnLaw(Measure loss, double period) {
        LossLawFit best = bestLaw.ifDefined().orElse(null);
        if (best == null) {
            return loss;
        }
        double assumed = LossLaw.FRECHET.fit(detrended()).probableMaximumLoss(period);
        return assumed > NOTABLE_DISAGREEMENT * best.probableMaximumLoss(period)
                ? loss.because("under the Frechet law; the %s law fits the years better, and gives %s"
                        .formatted(
                                TrendPlot.name(best.law()).replace('_', ' '),
                                Figures.money(best.probableMaximumLoss(period))))
                : loss;
    }

    private double[] detrended() {
        return frechet.get().detrendedTo(frechet.get().years() + 1);
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {
        plots.accept("trend", () -> TrendPlot.of(years.get(), frechet.get(), settings.returnPeriods()));
    }

    private List<Block> readYears() {
        return yearlyTotals.years();
    }

    private boolean looksLikeYearlyTotals() {
        return window.precision() == LossDate.Precision.YEAR
                && years.get().size() > 1
                && years.get().stream().allMatch(year -> year.claims() == 1);
    }

    private double[] totals() {
        return years.get().stream().mapToDouble(Block::total).toArray();
    }

    private FrechetTrend fitFrechet() {
        for (Block year : years.get()) {
            if (year.claims() == 0) {
                throw new UndefinedException("the Frechet trend needs a loss in every year, and "
                        + year.start().getYear() + " has none");
            }
        }
        return FrechetTrend.of(totals());
    }

    private Measure nextYear(double probability, Confidence confidence) {
        return Measure.of(frechet.get().quantile(frechet.get().years() + 1, probability, confidence));
    }
}
