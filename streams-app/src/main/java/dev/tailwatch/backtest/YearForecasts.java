package dev.tailwatch.backtest;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.model.Models;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.loss.AnnualLoss;
import dev.tailwatch.window.ClaimWindow;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One portfolio's forecast at each year's end, and what each year then came to. */
final class YearForecasts {
    private static final double LEVEL = 99.5;

    /** A year's total is taken as final once less than this share is thought to be missing. */
    private static final double NEARLY_NOTHING = 0.01;

    private final SortedMap<Integer, AnnualLoss> forecasts = new TreeMap<>();
    private final Map<Integer, Double> totals = new HashMap<>();

    /** For each loss year, the net revision of its known claims in each month. */
    private final Map<Integer, NavigableMap<YearMonth, Double>> revisions = new HashMap<>();

    void count(ClaimChange change, YearMonth month) {
        Claim before = change.before();
        Claim after = change.after();
        if (before != null) {
            totals.merge(yearOf(before), -before.amount(), Double::sum);
            revisions
                    .computeIfAbsent(yearOf(before), absent -> new TreeMap<>())
                    .merge(month, (after == null ? 0 : after.amount()) - before.amount(), Double::sum);
        }
        if (after != null) {
            totals.merge(yearOf(after), after.amount(), Double::sum);
        }
    }

    private static int yearOf(Claim claim) {
        return claim.occurred().date().getYear();
    }

    /** Keeps what a study of the last day of a year expects of the next. */
    void forecast(Study study) {
        if (study.window().currencies().size() <= 1) {
            new Memo<>(study.models().paid()::year)
                    .ifDefined()
                    .ifPresent(year -> forecasts.put(study.window().today().getYear() + 1, year));
        }
    }

    /** Scores the years that the file reaches, given a study of all of it. */
    List<YearScore> scores(Study last) {
        if (last.window().currencies().size() > 1) {
            return List.of();
        }
        // A year is no more complete for the figures being as recorded.
        Models corrected = last.models().correctedOnly(EnumSet.allOf(Correction.class));
        List<YearScore> scores = new ArrayList<>();
        forecasts
                .headMap(last.window().asOf().getYear() + 1)
                .forEach((year, forecast) -> new Memo<>(() -> score(corrected, year, forecast))
                        .ifDefined()
                        .ifPresent(scores::add));
        return scores;
    }

    private YearScore score(Models last, int year, AnnualLoss forecast) {
        double total = Math.max(0, totals.getOrDefault(year, 0.0));
        return new YearScore(
                last.window().portfolio(),
                year,
                Double.isFinite(forecast.mean()) ? forecast.mean() : null,
                LEVEL,
                forecast.tailRisk(LEVEL / 100).valueAtRisk(),
                total,
                forecast.survival(total),
                standing(last, year, total));
    }

    private YearScore.Standing standing(Models last, int year, double total) {
        ClaimWindow window = last.window();
        YearMonth december = YearMonth.of(year, 12);
        DateRange days = DateRange.of(YearMonth.of(year, 1), december);
        if (window.today().isBefore(days.to())
                || YearMonth.from(window.asOf()).isBefore(december.minusMonths(1))
                || window.gaps().stream().anyMatch(days::overlaps)) {
            return YearScore.Standing.PARTLY_OBSERVED;
        }
        List<YearMonth> months = IntStream.rangeClosed(1, 12)
                .mapToObj(month -> YearMonth.of(year, month))
                .toList();
        if (1 - mean(months, last.delay()::shareToDate) > NEARLY_NOTHING) {
            return YearScore.Standing.NOT_FULLY_REPORTED;
        }
        double revisedLately = revisions
                .getOrDefault(year, new TreeMap<>())
                .tailMap(YearMonth.from(window.today()).minusYears(1), false)
                .values()
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        boolean developing = Math.abs(revisedLately) > NEARLY_NOTHING * total
                || Math.abs(mean(months, last.prices()::development) - 1) > NEARLY_NOTHING
                || last.valuation().age(december) < last.maturity().age();
        return developing ? YearScore.Standing.NOT_FULLY_DEVELOPED : YearScore.Standing.FINAL;
    }

    private static double mean(List<YearMonth> months, ToDoubleFunction<YearMonth> figure) {
        return months.stream().mapToDouble(figure).sum() / months.size();
    }
}
