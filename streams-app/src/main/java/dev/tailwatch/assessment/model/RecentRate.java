package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.ReportingPattern;
import dev.tailwatch.math.loss.FrequencyFit;
import dev.tailwatch.settings.ForecastSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import dev.tailwatch.window.Losses;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Set;

/** The rate of large claims lately, beside that before. Immature claims and those of storms count here at once. */
public final class RecentRate {
    private static final int RECENT_DAYS = 90;
    private static final int FEWEST_EARLIER_DAYS = 30;
    private static final int FEWEST_EXCEEDANCES = 10;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Set<Correction> corrections;
    private final Valuation valuation;
    private final ReportingDelay delay;
    private final List<Loss> large;
    private LocalDate recentFrom;

    /** The days of each period, by the share of their large claims that is reported. */
    private double recentDays;

    private double earlierDays;

    /** The same, also by their exposure. */
    private double recentExposure;

    private double earlierExposure;

    public RecentRate(
            ClaimWindow window,
            PortfolioSettings settings,
            Set<Correction> corrections,
            Valuation valuation,
            ReportingDelay delay,
            Prices prices) {
        this.window = window;
        this.settings = settings;
        this.corrections = corrections;
        this.valuation = valuation;
        this.delay = delay;
        window.requireDates();
        if (!window.precision().showsMonths()) {
            throw new UndefinedException("loss dates are years alone, so the last 90 days are unknown");
        }
        List<DateRange> gaps = window.gaps();
        Losses all = window.select(pane -> true, prices::factor);
        large = TailChoice.of(all, settings.tail()).claims().stream()
                .filter(loss -> gaps.stream().noneMatch(gap -> gap.contains(loss.date())))
                .toList();
        recentFrom = window.asOf();
        weighDays(window.span().without(gaps));
        if (earlierDays < FEWEST_EARLIER_DAYS) {
            throw new UndefinedException(
                    "comparing the last 90 days with the rest needs " + (RECENT_DAYS + FEWEST_EARLIER_DAYS)
                            + " days observed, and has " + Math.round(recentDays + earlierDays));
        }
        if (large.size() < FEWEST_EXCEEDANCES) {
            throw new UndefinedException(
                    "the ratio needs " + FEWEST_EXCEEDANCES + " claims above the threshold, and has " + large.size());
        }
    }

    public Measure ratio(Confidence confidence) {
        long recent =
                large.stream().filter(loss -> !loss.date().isBefore(recentFrom)).count();
        long days = new DateRange(recentFrom, window.asOf()).days();
        Estimate ratio =
                FrequencyFit.rateRatio(recent, recentExposure, large.size() - recent, earlierExposure, confidence);
        if (recent == large.size()) {
            return Measure.infinite(
                    "every claim above the threshold is from the last " + days + " days", ratio.lower());
        }
        Measure measure = Measure.of(ratio);
        if (days > RECENT_DAYS) {
            measure = measure.because(
                    "over the last " + days + " days, which have had as many reports as 90 fully reported days");
        }
        ForecastSettings forecast = settings.forecast();
        return forecast.matureAfter() != null
                        && forecast.development() == null
                        && corrections.contains(Correction.MATURITY)
                ? measure.because(
                        "reads low while recent claims are still developing; set development to allow for that")
                : measure;
    }

    /** The recent period reaches back until it is worth 90 fully reported days. */
    private void weighDays(List<DateRange> observed) {
        ReportingPattern pattern =
                delay.applies() ? new Memo<>(this::patternByDays).ifDefined().orElse(null) : null;
        long today = valuation.date().toEpochDay();
        boolean monthsOnly = delay.hasMonthsOnly();
        for (int part = observed.size() - 1; part >= 0; part--) {
            DateRange days = observed.get(part);
            for (int year = days.to().getYear(); year >= days.from().getYear(); year--) {
                DateRange inYear = days.within(DateRange.of(YearMonth.of(year, 1), YearMonth.of(year, 12)));
                double exposure = valuation.relativeExposure(year);
                for (long day = inYear.to().toEpochDay(), first = inYear.from().toEpochDay(); day >= first; day--) {
                    double reported = (pattern == null ? 1 : pattern.reportedBy((int) (today - day)))
                            * (monthsOnly ? daysDatedOn(day) : 1);
                    if (recentDays < RECENT_DAYS) {
                        recentFrom = LocalDate.ofEpochDay(day);
                        recentDays += reported;
                        recentExposure += reported * exposure;
                    } else {
                        earlierDays += reported;
                        earlierExposure += reported * exposure;
                    }
                }
            }
        }
    }

    /** Where dates only name a month, one of its days holds the claims of them all. */
    private int daysDatedOn(long day) {
        LocalDate date = LocalDate.ofEpochDay(day);
        return date.getDayOfMonth() == window.asOf().getDayOfMonth() ? date.lengthOfMonth() : 0;
    }

    /** Large claims are often reported more slowly than the rest, so they get a pattern of their own. */
    private ReportingPattern patternByDays() {
        LocalDate first = delay.firstReportMonth().atDay(1);
        long today = valuation.date().toEpochDay();
        List<Loss> dated = large.stream()
                .filter(loss -> loss.reportingDelay() >= 0 && !loss.date().isBefore(first))
                .toList();
        return ReportingPattern.ofClaims(
                dated.stream()
                        .mapToInt(loss -> (int) (today - loss.date().toEpochDay()))
                        .toArray(),
                dated.stream().mapToInt(Loss::reportingDelay).toArray());
    }
}
