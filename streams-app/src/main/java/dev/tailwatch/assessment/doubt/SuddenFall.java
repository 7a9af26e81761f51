package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.math.forecast.PriceIndex;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.Set;
import java.util.function.Consumer;

/** An exposure or an index that drops into the coming year. No claim can contradict it yet, and every figure follows it. */
record SuddenFall(ClaimWindow window, PortfolioSettings settings, Set<Correction> corrections, Valuation valuation)
        implements Check {
    private static final double LEAST_OF_EXPOSURE = 2.0 / 3;
    private static final double LEAST_OF_PRICES = 0.9;

    @Override
    public void look(Consumer<Finding> found) {
        window.requireDates();
        PriceIndex index =
                corrections.contains(Correction.INFLATION) ? settings.forecast().inflation() : null;
        // A year that is over half gone has the claims to show a wrong value as a drift.
        for (int year = valuation.date().plusMonths(6).getYear();
                year <= valuation.date().plusYears(1).getYear();
                year++) {
            double kept = exposureKept(year);
            if (kept > 0 && kept < LEAST_OF_EXPOSURE) {
                found.accept(fall(
                        "exposure",
                        year,
                        kept,
                        "Give each year's whole exposure, in one unit, and not the part written or earned so far."));
            }
            double prices = index == null ? 1 : index.factor(year - 0.5, year + 0.5);
            if (prices < LEAST_OF_PRICES) {
                found.accept(fall("inflation index", year, prices, "Give every year's price level on one base."));
            }
        }
    }

    /** A year's exposure over that of the last year before it that is no gap. */
    private double exposureKept(int year) {
        for (int before = year - 1; before >= window.from().getYear(); before--) {
            if (valuation.relativeExposure(before) > 0) {
                return valuation.relativeExposure(year) / valuation.relativeExposure(before);
            }
        }
        return 1;
    }

    private static Finding fall(String setting, int year, double kept, String cure) {
        return new Finding(
                DoubtCode.SUDDEN_FALL,
                setting + " " + year,
                "The " + setting + " falls by " + Figures.percent(1 - kept) + " in " + year + ".",
                "The coming year's figures fall with it, so they are too low if that is a slip. " + cure
                        + " If it is right, set accept_doubts: [sudden_fall].");
    }
}
