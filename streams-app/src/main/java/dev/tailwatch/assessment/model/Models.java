package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.MatureAge;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.Set;

/**
 * The models of one window, each built from those before it. Building them computes nothing. Only code that assembles
 * measures and checks is given this whole: each of those names the models that it needs.
 *
 * @param corrections those that are made where the claims and settings call for them
 */
public record Models(
        ClaimWindow window,
        PortfolioSettings settings,
        Set<Correction> corrections,
        Valuation valuation,
        ReportingDelay delay,
        Storms storms,
        MatureAge matureAge,
        Prices prices,
        Maturity maturity,
        StormLosses stormLosses,
        Fits fits,
        ClaimFrequency frequency,
        PresentLimits limits,
        PaidLosses paid,
        Surplus surplus,
        Ruin ruin,
        YearlyTotals yearlyTotals,
        Adjustments adjustments) {

    public static Models of(ClaimWindow window, PortfolioSettings settings, Set<Correction> wanted) {
        // Every correction needs loss dates.
        Set<Correction> corrections = window.precision() == LossDate.Precision.NONE ? Set.of() : wanted;
        Valuation valuation = new Valuation(window, settings, corrections);
        ReportingDelay delay = new ReportingDelay(window, corrections, valuation);
        Storms storms = new Storms(window, settings, corrections);
        MatureAge matureAge = new MatureAge(window, settings, corrections, delay);
        Prices prices = new Prices(window, settings, corrections, valuation, storms, matureAge);
        Maturity maturity = new Maturity(window, valuation, storms, matureAge, prices);
        StormLosses stormLosses = new StormLosses(window, valuation, delay, storms, prices, maturity);
        Fits fits = new Fits(window, settings, prices, maturity);
        ClaimFrequency frequency = new ClaimFrequency(window, corrections, valuation, delay, storms, stormLosses);
        PresentLimits limits = new PresentLimits(window, settings);
        PaidLosses paid = new PaidLosses(storms, prices, stormLosses, fits, frequency, limits);
        Surplus surplus = new Surplus(window, settings, valuation, delay, prices);
        Ruin ruin = new Ruin(paid, surplus);
        YearlyTotals yearlyTotals = new YearlyTotals(window, settings);
        Adjustments adjustments = new Adjustments(
                window, settings, corrections, valuation, delay, storms, prices, maturity, stormLosses, frequency);
        return new Models(
                window,
                settings,
                corrections,
                valuation,
                delay,
                storms,
                matureAge,
                prices,
                maturity,
                stormLosses,
                fits,
                frequency,
                limits,
                paid,
                surplus,
                ruin,
                yearlyTotals,
                adjustments);
    }

    /** The models of the same claims with only some corrections. */
    public Models correctedOnly(Set<Correction> some) {
        return of(window, settings, some);
    }
}
