package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.model.CountedPeriod;
import dev.tailwatch.assessment.model.YearlyTotals;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts that thin out at the end, dip in between, or drift, after exposure and reporting delay. */
record CountChanges(
        ClaimWindow window,
        PortfolioSettings settings,
        Set<Correction> corrections,
        ReportingDelay delay,
        ClaimFrequency frequency,
        YearlyTotals yearlyTotals)
        implements Check {
    private static final double CHANCE_AT_THE_END = 0.0005;
    private static final double CHANCE_OF_ANY_DIP = 0.001;
    private static final double CHANCE_OF_A_TREND = 0.001;

    /** Years that scatter are rare in a sound book, so a trend among them needs less proof. */
    private static final double CHANCE_AMONG_SCATTER = 0.005;

    private static final double LEAST_CHANGE = 0.02;
    private static final int MONTHS_BEFORE = 36;

    @Override
    public void look(Consumer<Finding> found) {
        List<CountedPeriod> periods = frequency.soundPeriods();
        if (periods.size() < 2) {
            return;
        }
        List<Integer> lengths = frequency.hasMonths() ? List.of(1, 3, 6, 12) : List.of(12);
        boolean yearsDiffer = frequency
                .overdispersion()
                .filter(ClaimFrequency.Overdispersion::byYear)
                .isPresent();
        Optional<Shortage> atEnd = lengths.stream()
                .map(months -> atEnd(periods, months, yearsDiffer))
                .filter(shortage -> shortage.chance() < CHANCE_AT_THE_END && shortage.matters(frequency.claims()))
                .max(Comparator.comparingDouble(Shortage::missing));
        atEnd.map(shortage -> immature(shortage))
                .or(() -> yearlyTotals.partYear().map(CountChanges::partYear))
                .ifPresent(found);
        LocalDate end = atEnd.isPresent() ? window.asOf().minusYears(1) : LocalDate.MAX;
        List<CountedPeriod> before = periods.stream()
                .filter(period -> period.dates().from().isBefore(end))
                .toList();
        lengths.stream()
                .flatMap(months -> dips(before, months, yearsDiffer))
                .filter(shortage -> shortage.matters(frequency.claims()))
                .max(Comparator.comparingDouble(Shortage::missing))
                .ifPresent(shortage -> found.accept(dip(shortage, frequency.claims())));
        drift(before).ifPresent(found);
    }

    /** In blocks of so many months, counted back from the last period. */
    static List<CountedPeriod> fromEnd(List<CountedPeriod> periods, int months) {
        return CountedPeriod.grouped(periods, month -> -(monthsBefore(periods, month) / months));
    }

    private static long monthsBefore(List<CountedPeriod> periods, YearMonth month) {
        return ChronoUnit.MONTHS.between(month, periods.get(periods.size() - 1).month());
    }

    private static Shortage atEnd(List<CountedPeriod> periods, int months, boolean yearsDiffer) {
        List<CountedPeriod> blocks = fromEnd(periods, months);
        int last = blocks.size() - 1;
        List<CountedPeriod> season = CountedPeriod.grouped(
                periods.stream()
                        .filter(period -> monthsBefore(periods, period.month()) % 12 < months)
                        .toList(),
                month -> -(monthsBefore(periods, month) / 12));
        // Against the few years before, so that a long rise does not hide the dip.
        return Shortage.inSeason(
                blocks.get(last),
                blocks.subList(Math.max(0, last - MONTHS_BEFORE / months), last),
                season.subList(0, season.size() - 1),
                yearsDiffer);
    }

    private static Stream<Shortage> dips(List<CountedPeriod> periods, int months, boolean yearsDiffer) {
        List<CountedPeriod> blocks =
                CountedPeriod.grouped(periods, month -> (month.getYear() * 12L + month.getMonthValue() - 1) / months);
        Map<Integer, List<CountedPeriod>> seasons =
                blocks.stream().collect(Collectors.groupingBy(block -> season(block, months)));
        return seasons.values().stream()
                .flatMap(season -> season.stream()
                        .map(block ->
                                Shortage.inSeason(block, others(blocks, block), others(season, block), yearsDiffer)))
                .filter(shortage -> shortage.chance() * blocks.size() < CHANCE_OF_ANY_DIP);
    }

    private static int season(CountedPeriod block, int months) {
        return (block.month().getMonthValue() - 1) / months;
    }

    static List<CountedPeriod> others(List<CountedPeriod> blocks, CountedPeriod one) {
        List<CountedPeriod> others = new ArrayList<>(blocks);
        others.remove(Collections.binarySearch(
                blocks, one, Comparator.comparing(block -> block.dates().from())));
        return others;
    }

    private Finding immature(Shortage shortage) {
        DateRange dates = shortage.period().dates();
        String unused = window.reports().range() == null
                ? null
                : Measure.orReason(() -> frequency.unreported(Confidence.NINETY_FIVE))
                        .reason();
        String cure = unused != null
                ? "Late reports are not allowed for: " + unused + ". Mend that, or leave the period out with "
                        + Naming.gapSetting(List.of(dates)) + "."
                : delay.applies()
                        ? "Reporting delay is already allowed for, so check that the feed is whole, and give the exposure if the book has shrunk."
                        : "Send reported_at with every claim so that late reports are allowed for, give the exposure if the book has shrunk, or leave the period out with "
                                + Naming.gapSetting(List.of(dates)) + ".";
        return new Finding(
                DoubtCode.IMMATURE,
                "counts",
                "The latest period, " + Naming.months(dates) + ", has " + has(shortage) + ".",
                "If the rest are still to come, the claim rate should be at least "
                        + Figures.percent(shortage.missing() / frequency.claims()) + " higher. " + cure);
    }

    private static Finding partYear(YearlyTotals.PartYear part) {
        return new Finding(
                DoubtCode.IMMATURE,
                "year " + part.year(),
                "The last year, " + part.year() + ", looks incomplete: its total is " + Figures.money(part.total())
                        + " where about " + Figures.money(part.expected()) + " would be expected.",
                "Figures that take it for a whole year are too low. Load the rest of it, or leave it out with exposure: {"
                        + part.year() + ": 0}.");
    }

    private static Finding dip(Shortage shortage, long claims) {
        DateRange dates = shortage.period().dates();
        return new Finding(
                DoubtCode.GAP,
                "thin " + dates.from(),
                "The period " + Naming.months(dates) + " has " + has(shortage) + ".",
                "If the rest are missing, the claim rate should be " + Figures.percent(shortage.missing() / claims)
                        + " higher. Load them, give the exposure of each year, or leave the period out with "
                        + Naming.gapSetting(List.of(dates)) + ".");
    }

    private static String has(Shortage shortage) {
        return Text.count(shortage.period().claims(), "claim") + " where " + Naming.about(shortage.expected())
                + " would be expected";
    }

    /** Whole years, so that seasons play no part. A rate may drift steadily or move in one step. */
    private Optional<Finding> drift(List<CountedPeriod> periods) {
        List<CountedPeriod> years = periods.isEmpty()
                ? List.of()
                : fromEnd(periods, 12).stream()
                        .filter(year -> year.dates().days() > 330)
                        .toList();
        if (years.size() < 2) {
            return Optional.empty();
        }
        Series series = Series.ofCounts(years);
        int size = series.size();
        double latest = isReal(series.trend(), 1) ? series.trendAtEnd() : series.mean();
        for (int step = 1; step <= size / 2; step++) {
            Series late = series.part(size - step, size);
            if (isReal(late.above(series.part(0, size - step)), size / 2)
                    && Math.abs(late.mean() - series.mean()) > Math.abs(latest - series.mean())) {
                latest = late.mean();
            }
        }
        double change = Math.pow(latest / series.mean(), 2) - 1;
        if (Math.abs(change) < LEAST_CHANGE) {
            return Optional.empty();
        }
        CountedPeriod first = years.get(0);
        CountedPeriod last = years.get(size - 1);
        boolean given = settings.forecast().exposure() != null && corrections.contains(Correction.EXPOSURE);
        return Optional.of(new Finding(
                DoubtCode.DRIFT,
                "counts " + (change > 0 ? "rise" : "fall"),
                "The claim rate has " + (change > 0 ? "risen" : "fallen")
                        + (given ? " by more than exposure explains" : "") + ", from "
                        + Figures.number(first.claims() / first.effective()) + " a year in "
                        + Naming.months(first.dates()) + " to "
                        + Figures.number(last.claims() / last.effective()) + " in " + Naming.months(last.dates()) + ".",
                "The figures use the average of " + Figures.number(series.mean() * series.mean())
                        + ", and the latest level is about " + Figures.percent(Math.abs(change))
                        + (change > 0 ? " above" : " below") + " it. " + (given ? "Check" : "Set")
                        + " the exposure of each year, or shorten the window."));
    }

    private static boolean isReal(Series.Effect effect, int tries) {
        return effect.chance() * tries < (effect.isScattered() ? CHANCE_AMONG_SCATTER : CHANCE_OF_A_TREND);
    }
}
