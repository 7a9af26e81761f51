package dev.tailwatch.assessment.forecast;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.forecast.Exposure;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.WindowSettings;
import dev.tailwatch.window.ClaimWindow;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Set;

/** The day at which the claims are seen, and each month's place relative to it and to the twelve months that follow. */
public final class Valuation {
    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Set<Correction> corrections;
    private final Memo<LocalDate> date = new Memo<>(this::findDate);
    private final YearMonth first;
    private final YearMonth last;

    public Valuation(ClaimWindow window, PortfolioSettings settings, Set<Correction> corrections) {
        this.window = window;
        this.settings = settings;
        this.corrections = corrections;
        first = YearMonth.from(window.from());
        last = YearMonth.from(window.asOf());
    }

    private LocalDate findDate() {
        DateRange reports = window.reports().range();
        boolean byReports = reports != null && settings.window().clock() == WindowSettings.AsOf.CLAIMS;
        LocalDate reportedTo = reports != null && byReports ? lastDayReported(reports.to()) : window.asOf();
        return reportedTo.isAfter(window.asOf()) ? reportedTo : window.asOf();
    }

    /** A report date that only names a month stands for all of it that has passed. */
    private LocalDate lastDayReported(LocalDate latest) {
        if (!window.reports().areMonthly() || latest.isAfter(window.today())) {
            return latest;
        }
        LocalDate monthEnd = YearMonth.from(latest).atEndOfMonth();
        return monthEnd.isAfter(window.today()) ? window.today() : monthEnd;
    }

    public LocalDate date() {
        return date.get();
    }

    /** A stray date must not earn its claim decades of inflation, so it counts in the nearest month observed. */
    YearMonth observed(YearMonth month) {
        return month.isBefore(first) ? first : month.isAfter(last) ? last : month;
    }

    /** In calendar months. */
    public int age(YearMonth month) {
        return (int) ChronoUnit.MONTHS.between(month, YearMonth.from(date()));
    }

    /** As a decimal year. Claims dated by a period alone are filed in its last month, and stand in its middle. */
    double middle(YearMonth month) {
        int length = Math.max(1, window.precision().months);
        return month.getYear() + ((month.getMonthValue() - 1) / length * length + length / 2.0) / 12;
    }

    /** When the coming twelve months begin, as a decimal year. */
    double comingFrom() {
        return date().getYear() + (double) date().getDayOfYear() / date().lengthOfYear();
    }

    double comingMiddle() {
        return comingFrom() + 0.5;
    }

    /** A year's exposure over that of the coming twelve months. */
    public double relativeExposure(int year) {
        Exposure exposure = settings.forecast().exposure();
        return exposure == null || !corrections.contains(Correction.EXPOSURE)
                ? 1
                : exposure.relative(year, comingFrom());
    }
}
