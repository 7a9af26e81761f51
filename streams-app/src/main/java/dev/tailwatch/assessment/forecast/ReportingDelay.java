package dev.tailwatch.assessment.forecast;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.book.PaneKey;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.ReportedExposure;
import dev.tailwatch.math.forecast.ReportingPattern;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Observation;
import dev.tailwatch.window.Reports;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;

/** How much of each month's claims has been reported, as the report dates show. */
public final class ReportingDelay {
    private static final double LEAST_SHARE_DATED = 0.95;
    private static final double SHARE_OF_A_LOAD = 0.5;
    private static final int FEWEST_CLAIMS = 30;
    private static final int FEWEST_MONTHS = 3;
    private static final int FEWEST_OUTSIDE_STORMS = 200;

    private final ClaimWindow window;
    private final Set<Correction> corrections;
    private final Valuation valuation;
    private final Memo<ReportingPattern> pattern = new Memo<>(this::learn);
    private final Memo<YearMonth> firstWholeMonth = new Memo<>(this::findFirstWholeMonth);

    public ReportingDelay(ClaimWindow window, Set<Correction> corrections, Valuation valuation) {
        this.window = window;
        this.corrections = corrections;
        this.valuation = valuation;
    }

    /** Undefined, with the reason, where no correction can be made. */
    public ReportingPattern pattern() {
        return pattern.get();
    }

    public boolean applies() {
        return pattern.ifDefined().filter(known -> known.reportedBy(0) < 1).isPresent();
    }

    /** The pattern is by whole months, so it and the claim rate use the reports up to the end of this one. */
    public YearMonth lastCompleteMonth() {
        return YearMonth.from(valuation.date().plusDays(1)).minusMonths(1);
    }

    /** The age at the end of {@link #lastCompleteMonth}; -1 for the month after it. */
    public int age(YearMonth month) {
        return (int) ChronoUnit.MONTHS.between(month, lastCompleteMonth());
    }

    /** The share of a month's claims that was reported by the end of {@link #lastCompleteMonth}. */
    public double reportedShare(YearMonth month) {
        return applies() ? pattern().reportedBy(age(month)) : 1;
    }

    /** The share that has been reported by the valuation date itself. */
    public double shareToDate(YearMonth month) {
        if (!applies()) {
            return 1;
        }
        LocalDate date = valuation.date();
        double elapsed = (double) (date.getDayOfMonth() % date.lengthOfMonth()) / date.lengthOfMonth();
        // The month in progress has had only a part of its days to report in.
        return reportedShare(month) + elapsed * (pattern().reportedBy(age(month) + 1) - reportedShare(month));
    }

    /**
     * Adds the days between the latest loss known and the valuation date, whose claims are all still to be reported.
     * If chance cannot explain that none has been, the book has closed or the extract ends there, and nothing is added.
     */
    public ReportedExposure throughValuationDate(ReportedExposure observed, long claims) {
        LocalDate covered = hasMonthsOnly() ? YearMonth.from(window.asOf()).atEndOfMonth() : window.asOf();
        double effective = 0;
        double outstanding = 0;
        double silent = 0;
        for (DateRange days : new DateRange(window.asOf().plusDays(1), valuation.date()).without(window.gaps())) {
            for (LocalDate day = days.from(); !day.isAfter(days.to()); day = day.plusDays(1)) {
                YearMonth month = YearMonth.from(day);
                double exposure = valuation.relativeExposure(day.getYear()) / ClaimWindow.DAYS_PER_YEAR;
                effective += exposure * reportedShare(month);
                outstanding += exposure * (1 - reportedShare(month));
                silent += day.isAfter(covered) ? exposure * shareToDate(month) : 0;
            }
        }
        if (silent * claims / observed.effective() > Observation.MOST_CLAIMS_MISSED_BY_CHANCE) {
            return observed;
        }
        return new ReportedExposure(
                observed.effective() + effective,
                observed.outstanding() + outstanding,
                observed.logVariance(),
                observed.dispersion());
    }

    /** Whether losses and reports are dated by their month alone, each on the same day of it. */
    public boolean hasMonthsOnly() {
        Reports reports = window.reports();
        return applies()
                && reports.areMonthly()
                && window.asOf().getDayOfMonth()
                        == Objects.requireNonNull(reports.range()).to().getDayOfMonth();
    }

    /** In an extract by report date, the months before the first report lack their quick reports. */
    public boolean lacksEarlyReports(YearMonth month) {
        return applies() && month.isBefore(firstWholeMonth.get());
    }

    private YearMonth findFirstWholeMonth() {
        YearMonth first = firstReportMonth();
        boolean loadedWhole =
                window.reports().busiestShare(key -> key.yearMonth().isBefore(first)) > SHARE_OF_A_LOAD
                        || window.shareReported(month -> month.isBefore(first)) < SHARE_OF_A_LOAD;
        return loadedWhole ? YearMonth.from(window.from()) : first;
    }

    public YearMonth firstReportMonth() {
        return YearMonth.from(Objects.requireNonNull(window.reports().range()).from());
    }

    private ReportingPattern learn() {
        if (!window.precision().showsMonths() || window.reports().range() == null) {
            throw new UndefinedException("it needs each claim's reported_at, and its loss date to the month");
        }
        if (!corrections.contains(Correction.REPORTING_DELAY)) {
            throw new UndefinedException("as_recorded is set");
        }
        YearMonth first = firstReportMonth();
        // A system may have begun to keep report dates only after some years.
        double dated = window.shareReported(month -> !month.isBefore(first));
        if (dated < LEAST_SHARE_DATED) {
            throw new UndefinedException(Figures.percent(1 - dated)
                    + " of the claims have no reported_at, or one before the loss or over ten years after it");
        }
        // A storm's claims share one day, and often a pace of their own.
        boolean skipStorms =
                window.select(key -> !key.series().isOfStorms(), month -> 1).claims() >= FEWEST_OUTSIDE_STORMS;
        Predicate<PaneKey> used = key -> !(skipStorms && key.series().isOfStorms());
        SortedMap<YearMonth, long[]> months = window.reports().byDelay(used).tailMap(first);
        boolean tooShort = age(first) + 1 < FEWEST_MONTHS
                || months.values().stream().flatMapToLong(Arrays::stream).sum() < FEWEST_CLAIMS;
        if (window.reports()
                        .busiestShare(key ->
                                used.test(key) && (tooShort || !key.yearMonth().isBefore(first)))
                > SHARE_OF_A_LOAD) {
            throw new UndefinedException("most claims have the same reported_at, which looks like the date of a load");
        }
        if (tooShort) {
            throw new UndefinedException("it needs " + FEWEST_CLAIMS + " claims and " + FEWEST_MONTHS
                    + " complete months since the first report");
        }
        return ReportingPattern.ofRecentReports(
                months.keySet().stream().mapToInt(this::age).toArray(),
                months.values().toArray(long[][]::new));
    }
}
