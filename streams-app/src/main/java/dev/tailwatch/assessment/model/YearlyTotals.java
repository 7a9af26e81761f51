package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.Block;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/** The totals of the complete stored years, however short the window is. */
public final class YearlyTotals {
    private static final int FEWEST_EARLIER_YEARS = 5;
    private static final double CHANCE = 0.005;
    private static final double MOST_OF_USUAL = 0.7;

    /** A last year that looks like part of one, beside what the years before would lead one to expect. */
    public record PartYear(int year, double total, double expected) {}

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Memo<List<Block>> run = new Memo<>(this::sinceLastGap);

    public YearlyTotals(ClaimWindow window, PortfolioSettings settings) {
        this.window = window;
        this.settings = settings;
    }

    private List<Block> sinceLastGap() {
        List<Block> complete = CompleteBlocks.storedYears(window, settings.window());
        // The trend's methods count years by their place, so they take the run since the last gap.
        int first = complete.size() - 1;
        while (first > 0
                && complete.get(first - 1)
                        .start()
                        .plusYears(1)
                        .equals(complete.get(first).start())) {
            first--;
        }
        return complete.subList(Math.max(0, first), complete.size());
    }

    /** Without a part year, unless the claims are taken as recorded. */
    public List<Block> years() {
        List<Block> years = run.get();
        return partYear().isEmpty() || settings.forecast().asRecorded() ? years : years.subList(0, years.size() - 1);
    }

    /** Only where claims are dated by the year alone, since days show where a history ends. */
    public Optional<PartYear> partYear() {
        List<Block> years = run.get();
        return Optional.ofNullable(window.precision() == LossDate.Precision.YEAR ? partYear(years) : null);
    }

    private static @Nullable PartYear partYear(List<Block> years) {
        SimpleRegression line = new SimpleRegression();
        int last = years.size() - 1;
        for (int i = 0; i < last; i++) {
            if (years.get(i).total() > 0) {
                line.addData(i - last, Math.log(years.get(i).total()));
            }
        }
        if (line.getN() < FEWEST_EARLIER_YEARS || years.get(last).total() == 0) {
            return null;
        }
        double error = Math.sqrt(line.getMeanSquareError() + Math.pow(line.getInterceptStdErr(), 2));
        double shortfall = line.getIntercept() - Math.log(years.get(last).total());
        return shortfall > -Math.log(MOST_OF_USUAL)
                        && Chance.above(shortfall / Math.max(error, 1e-9), (int) line.getN() - 2) < CHANCE
                ? new PartYear(
                        years.get(last).start().getYear(), years.get(last).total(), Math.exp(line.getIntercept()))
                : null;
    }
}
