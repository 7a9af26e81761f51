package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.CountedPeriod;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Large claims that come, go or are lost while the typical claim stays as it was. */
record LargeClaimChanges(ClaimWindow window, Fits fits) implements Check {
    private static final double CHANCE = 0.001;
    private static final double LEAST_RISE = 1.1;
    private static final int FEWEST_LARGE = 10;

    @Override
    public void look(Consumer<Finding> found) {
        window.requireDates();
        List<Loss> tail = fits.claims();
        if (tail.size() < FEWEST_LARGE || fits.isOneCluster()) {
            return;
        }
        List<CountedPeriod> years = byYear(tail);
        if (years.size() > 1) {
            rise(years).or(() -> shortage(tail)).ifPresent(found);
        }
    }

    /** Each year's large claims, with all its claims for their exposure. */
    private List<CountedPeriod> byYear(List<Loss> large) {
        Map<YearMonth, Long> counts =
                large.stream().collect(Collectors.groupingBy(loss -> loss.pane().yearMonth(), Collectors.counting()));
        List<CountedPeriod> months = new ArrayList<>();
        SizeChanges.observedMonths(fits, window)
                .forEach((month, all) -> months.add(new CountedPeriod(
                        DateRange.of(month, month), counts.getOrDefault(month, 0L), all.claims(), all.claims(), true)));
        return months.isEmpty() ? months : CountChanges.fromEnd(months, 12);
    }

    private Optional<Finding> rise(List<CountedPeriod> years) {
        Series series = Series.ofCounts(years);
        int last = series.size() - 1;
        double latest = Math.max(
                series.trend().chance() < CHANCE ? series.trendAtEnd() : 0,
                series.apart(last).chance() < CHANCE ? series.points().get(last).value() : 0);
        return Math.pow(latest / series.mean(), 2) < LEAST_RISE
                ? Optional.empty()
                : Optional.of(new Finding(
                        DoubtCode.DRIFT,
                        "sizes rise",
                        "The share of claims above "
                                + Figures.money(fits.tail().threshold()) + " has risen to about "
                                + Figures.percent(latest * latest) + ", against "
                                + Figures.percent(series.mean() * series.mean()) + " over the window.",
                        "The figures use the average, so they are too low if this lasts. " + SizeChanges.INDEX));
    }

    private record Lack(Shortage shortage, double above, boolean latest) {}

    /** In any one year or in the last few, among the tail's claims, the larger half of those, and so on. */
    private Optional<Finding> shortage(List<Loss> tail) {
        List<Lack> lacks = new ArrayList<>();
        for (int size = tail.size(); size >= FEWEST_LARGE; size /= 2) {
            double above = size == tail.size()
                    ? fits.tail().threshold()
                    : tail.get(size).amount();
            List<CountedPeriod> years = byYear(fits.losses().above(above, size));
            for (int i = 0; i < years.size(); i++) {
                CountedPeriod since =
                        years.stream().skip(i).reduce(CountedPeriod::plus).orElseThrow();
                lacks.add(new Lack(Shortage.of(since, years.subList(0, i), false), above, true));
                if (i < years.size() - 1) {
                    lacks.add(new Lack(
                            Shortage.of(years.get(i), CountChanges.others(years, years.get(i)), false), above, false));
                }
            }
        }
        // The tests overlap, and their counts are small, so they err far less often than their number suggests.
        double level = 20 * CHANCE / lacks.size();
        return lacks.stream()
                .filter(lack -> lack.shortage.chance() < level && lack.shortage.matters(0))
                .min(Comparator.comparingDouble(lack -> lack.shortage.chance()))
                .map(lack -> new Finding(
                        DoubtCode.GAP,
                        "large claims",
                        "The period " + Naming.period(lack.shortage.period().dates()) + " has "
                                + Text.count(lack.shortage.period().claims(), "claim") + " above "
                                + Figures.money(lack.above) + " where " + Naming.about(lack.shortage.expected())
                                + " would be expected.",
                        "If large claims are missing, the tail is too light. Check that they were loaded. "
                                + (lack.latest
                                        ? "If they are only slow to emerge, set mature_after and send reported_at."
                                        : SizeChanges.INDEX)));
    }
}
