package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.LogAmounts;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Amounts that differ from period to period after their factors, though the fit takes them all for one law. */
record SizeChanges(ClaimWindow window, PortfolioSettings settings, Maturity maturity, Fits fits) implements Check {
    private static final double CHANCE = 0.001;
    private static final double LEAST_CHANGE = 0.02;
    private static final double LEAST_IN_ONE_YEAR = Math.log(1.15);
    private static final double LEAST_IN_ONE_MONTH = Math.log(10);
    private static final int FEWEST_IN_A_PERIOD = 5;

    /** No reserve develops by this much, so the unit has changed. */
    private static final double ANOTHER_UNIT = Math.log(5);

    static final String INDEX = "Set inflation to a rate, an index or estimate, or shorten the window.";
    private static final String WAIT =
            "Set mature_after or development, and send reported_at if large claims are reported late.";

    @Override
    public void look(Consumer<Finding> found) {
        window.requireDates();

        if (maturity.outcome() == Maturity.Outcome.TOO_FEW_MATURE
                && settings.forecast().matureAfter() != null) {
            found.accept(new Finding(
                    DoubtCode.IMMATURE,
                    "few",
                    "Too few claims are " + Text.count(maturity.age(), "month")
                            + " old for a fit, so the younger ones are in it as they stand.",
                    "Load more history, or give development factors in place of mature_after."));
        }
        SortedMap<YearMonth, LogAmounts> months = observedMonths(fits, window);
        if (months.size() > 1) {
            byYear(months).or(() -> oddMonth(months)).ifPresent(found);
        }
    }

    /** The fitted amounts of each month that has any, without the strays. */
    static SortedMap<YearMonth, LogAmounts> observedMonths(Fits fits, ClaimWindow window) {
        SortedMap<YearMonth, LogAmounts> months = window.inSpan(fits.losses().logAmounts());
        months.values().removeIf(month -> month.claims() == 0);
        return months;
    }

    /** The mean logarithms of blocks of so many months, counted back from the last. */
    private static Series means(SortedMap<YearMonth, LogAmounts> months, int length) {
        SortedMap<YearMonth, LogAmounts> blocks = new TreeMap<>();
        YearMonth last = months.lastKey();
        months.forEach((month, logs) -> blocks.merge(
                last.minusMonths(ChronoUnit.MONTHS.between(month, last) / length * length), logs, LogAmounts::plus));
        blocks.values().removeIf(block -> block.claims() < FEWEST_IN_A_PERIOD);
        double freedom = blocks.values().stream()
                .mapToDouble(block -> block.claims() - 1)
                .sum();
        double variance = Math.max(
                1e-6, blocks.values().stream().mapToDouble(LogAmounts::scatter).sum() / freedom);
        return new Series(blocks.entrySet().stream()
                .map(block -> new Series.Point(
                        DateRange.of(block.getKey().minusMonths(length - 1L), block.getKey()),
                        block.getValue().mean(),
                        block.getValue().claims() / variance))
                .toList());
    }

    /** The model has no place for scatter of sizes between years, as it has for counts, so any that matters is a doubt. */
    private static Optional<Finding> byYear(SortedMap<YearMonth, LogAmounts> months) {
        Series years = means(months, 12);
        int size = years.size();
        if (size < 2) {
            return Optional.empty();
        }
        Series.Effect trend = years.trend();
        boolean trends = Chance.above(Math.abs(trend.z())) < CHANCE
                && Math.abs(years.trendAtEnd() - years.mean()) > LEAST_CHANGE;
        int odd = oddest(years);
        Series.Effect oddYear = years.apart(odd);
        Series.Effect lastYear = years.apart(size - 1);
        boolean oneExplains = Math.abs(oddYear.z()) > Math.abs(trend.z());
        if (Math.abs(oddYear.size()) > ANOTHER_UNIT
                && Chance.above(Math.abs(oddYear.z())) * size < CHANCE
                && oneExplains) {
            return Optional.of(odd(years.points().get(odd).dates(), oddYear.size()));
        }
        if (Chance.above(-lastYear.z()) < CHANCE
                && years.mean() - years.points().get(size - 1).value() > LEAST_CHANGE
                && (!oneExplains || odd == size - 1)) {
            return Optional.of(new Finding(
                    DoubtCode.IMMATURE,
                    "sizes",
                    "The claims of "
                            + Naming.period(years.points().get(size - 1).dates()) + " are typically "
                            + Figures.percent(-Math.expm1(lastYear.size())) + " smaller than earlier ones.",
                    "If they are still developing, every figure in money is too low. " + WAIT
                            + " If claims have become cheaper, set inflation."));
        }
        if (trends && !oneExplains) {
            double change = Math.expm1(years.trendAtEnd() - years.mean());
            return Optional.of(new Finding(
                    DoubtCode.DRIFT,
                    "sizes " + (change > 0 ? "rise" : "fall"),
                    "A typical claim has " + (change > 0 ? "grown" : "shrunk") + " by "
                            + Figures.percent(Math.abs(Math.expm1(trend.size())))
                            + " a year, beyond any index that is set.",
                    "The figures use all years alike, and the latest level is about "
                            + Figures.percent(Math.abs(change)) + (change > 0 ? " above" : " below") + " theirs. "
                            + INDEX));
        }
        boolean differs = (Chance.above(Math.abs(oddYear.z())) * size < CHANCE
                        || Chance.ofChiSquared(years.scatter(), size - 1) < 2 * CHANCE)
                && Math.abs(oddYear.size()) > (odd == size - 1 || trends ? LEAST_CHANGE : LEAST_IN_ONE_YEAR);
        return differs || trends ? Optional.of(odd(years.points().get(odd).dates(), oddYear.size())) : Optional.empty();
    }

    private static Optional<Finding> oddMonth(SortedMap<YearMonth, LogAmounts> byMonth) {
        Series months = means(byMonth, 1);
        if (months.size() < 2) {
            return Optional.empty();
        }
        int odd = oddest(months);
        Series.Effect effect = months.apart(odd);
        return Math.abs(effect.size()) > LEAST_IN_ONE_MONTH && effect.chance() * months.size() < CHANCE
                ? Optional.of(odd(months.points().get(odd).dates(), effect.size()))
                : Optional.empty();
    }

    private static int oddest(Series series) {
        double mean = series.mean();
        double weight = series.weight();
        // Of two periods the later is the odd one.
        return IntStream.range(series.size() == 2 ? 1 : 0, series.size())
                .boxed()
                .max(Comparator.comparingDouble(i -> {
                    Series.Point point = series.points().get(i);
                    return Math.abs(point.value() - mean) / Math.sqrt(1 / point.weight() - 1 / weight);
                }))
                .orElseThrow();
    }

    private static Finding odd(DateRange dates, double logRatio) {
        return new Finding(
                DoubtCode.DRIFT,
                Math.abs(logRatio) > ANOTHER_UNIT ? "unit" : "sizes " + (logRatio > 0 ? "rise" : "fall"),
                "The claims of " + Naming.period(dates) + " are typically " + Figures.number(Math.exp(logRatio))
                        + " times the size of the others.",
                "The fit takes all periods alike. Check their unit and currency. If the difference is real, set inflation to an index by year, set mature_after if recent claims are still developing, or shorten the window.");
    }
}
