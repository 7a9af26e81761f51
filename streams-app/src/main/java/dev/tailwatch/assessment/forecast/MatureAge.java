package dev.tailwatch.assessment.forecast;

import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.ReportingPattern;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import dev.tailwatch.window.Losses;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The age in months from which a claim's amount can be trusted. */
public final class MatureAge {
    private static final double LARGE_CLAIMS_REPORTED = 0.95;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Set<Correction> corrections;
    private final ReportingDelay delay;

    public MatureAge(
            ClaimWindow window, PortfolioSettings settings, Set<Correction> corrections, ReportingDelay delay) {
        this.window = window;
        this.settings = settings;
        this.corrections = corrections;
        this.delay = delay;
    }

    /**
     * {@code mature_after}, unless large claims take longer than that to be reported. A claim develops only from its
     * report, so the two ages then add up.
     */
    int of(Losses losses) {
        if (!corrections.contains(Correction.MATURITY)) {
            return 0;
        }
        int given = Objects.requireNonNullElse(settings.forecast().matureAfter(), 0);
        if (!delay.applies()) {
            return given;
        }
        int oldest = Math.max(0, delay.age(YearMonth.from(window.from())));
        int reported = ageOfLargeReports(losses, oldest);
        return reported <= given ? given : Math.max(given, Math.min(given + reported, (oldest + 1) / 2));
    }

    private int ageOfLargeReports(Losses losses, int oldest) {
        SortedMap<YearMonth, long[]> months = new TreeMap<>();
        for (Loss large : losses.largest(Tail.defaultSize(losses.claims()))) {
            int days = large.reportingDelay();
            YearMonth month = YearMonth.from(large.date());
            long lag =
                    ChronoUnit.MONTHS.between(month, YearMonth.from(large.date().plusDays(days)));
            if (days >= 0 && lag <= oldest && !month.isBefore(delay.firstReportMonth())) {
                months.computeIfAbsent(month, absent -> new long[oldest + 1])[(int) lag]++;
            }
        }
        try {
            return ReportingPattern.ofAllReports(
                            months.keySet().stream().mapToInt(delay::age).toArray(),
                            months.values().toArray(long[][]::new))
                    .ageReaching(LARGE_CLAIMS_REPORTED);

        } catch (UndefinedException noneDated) {
            return 0;
        }
    }
}
