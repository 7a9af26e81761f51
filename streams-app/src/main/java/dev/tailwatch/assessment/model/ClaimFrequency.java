package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.ReportedExposure;
import dev.tailwatch.math.loss.ClaimCounts;
import dev.tailwatch.math.loss.FrequencyFit;
import dev.tailwatch.window.Block;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Losses;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** How a study's claims outside storms fall over time, and the law of the coming year's count that follows. */
public final class ClaimFrequency {

    /** Scatter is modelled only on firm evidence: what is mere chance would inflate a large portfolio's annual loss. */
    private static final double SIGNIFICANCE = 0.01;

    /** A month that is less reported than this shows the error of the reporting pattern more than its own scatter. */
    private static final double LEAST_REPORTED = 0.5;

    private static final int SHORTEST_BROKEN_YEAR_DAYS = 90;

    /** Counts that scatter more than Poisson counts would, from year to year or else from month to month. */
    public record Overdispersion(boolean byYear, ClaimCounts counts) {}

    private final ClaimWindow window;
    private final Set<Correction> corrections;
    private final Valuation valuation;
    private final ReportingDelay delay;
    private final Storms storms;
    private final StormLosses stormLosses;
    private final Memo<List<CountedPeriod>> periods = new Memo<>(this::count);
    private final Memo<List<CountedPeriod>> sound = new Memo<>(this::leaveOutGaps);
    private final Memo<Optional<Overdispersion>> overdispersion = new Memo<>(this::findOverdispersion);
    private final Memo<FrequencyFit> fit = new Memo<>(this::fitCounts);
    private final Map<Confidence, Estimate> rates = new HashMap<>();

    public ClaimFrequency(
            ClaimWindow window,
            Set<Correction> corrections,
            Valuation valuation,
            ReportingDelay delay,
            Storms storms,
            StormLosses stormLosses) {
        this.window = window;
        this.corrections = corrections;
        this.valuation = valuation;
        this.delay = delay;
        this.storms = storms;
        this.stormLosses = stormLosses;
    }

    public boolean hasMonths() {
        return window.precision().showsMonths();
    }

    /** The time observed, in the finest periods that its dates allow. */
    public List<CountedPeriod> periods() {
        return periods.get();
    }

    /** Those that have been reported on and touch no gap at either end, which would pass for scatter or a trend. */
    public List<CountedPeriod> soundPeriods() {
        return sound.get();
    }

    public ClaimCounts counts() {
        return hasMonths() ? months() : wholeYears();
    }

    public Optional<Overdispersion> overdispersion() {
        return overdispersion.get();
    }

    /** Whether ruin allows for the overdispersion, as the annual loss always does. */
    public boolean isMixed() {
        return corrections.contains(Correction.MIXED_YEARS) && overdispersion().isPresent();
    }

    public FrequencyFit fit() {
        return fit.get();
    }

    /** With the claims of storms. */
    public Estimate rate(Confidence confidence) {
        return rates.computeIfAbsent(
                confidence, level -> fit().rateWithStorms(stormLosses.claims(), storms.yearsObserved(), level));
    }

    /** The claims that have occurred and are still to be reported. */
    public Measure unreported(Confidence confidence) {

        window.requireDates();
        if (delay.pattern().reportedBy(0) == 1) {
            return Measure.exact(0);
        }
        Estimate atMonthEnd = delay.throughValuationDate(exposure(), claims())
                .unreported(claims(), fit().frequency().contagion(), confidence);
        double since =
                newlyReported().values().stream().mapToLong(Long::longValue).sum();
        double ofStorms = stormLosses.unreported();
        Estimate all = new Estimate(
                        atMonthEnd.value() + ofStorms, atMonthEnd.lower() + ofStorms, atMonthEnd.upper() + ofStorms)
                .widenedBy(confidence.z() * Math.sqrt(stormLosses.unreportedVariance()));
        return Measure.of(new Estimate(
                Math.max(0, all.value() - since), Math.max(0, all.lower() - since), Math.max(0, all.upper() - since)));
    }

    /** Those of the periods, and the strays, which happened at some time in them. */
    public long claims() {
        Losses ordinary = ordinary();
        boolean cut = delay.lacksEarlyReports(YearMonth.from(window.from()));
        DateRange apart = cut ? new DateRange(LocalDate.EPOCH.withYear(1), window.asOf()) : window.span();
        return periods().stream().mapToLong(CountedPeriod::claims).sum() + ordinary.claims() - ordinary.claimsIn(apart);
    }

    public ReportedExposure exposure() {
        double[] exposures =
                periods().stream().mapToDouble(CountedPeriod::exposure).toArray();
        if (exposures.length == 0) {
            throw new UndefinedException("the declared gaps cover all the time observed");
        }
        return delay.applies()
                ? delay.pattern()
                        .exposure(
                                periods().stream()
                                        .mapToInt(period -> delay.age(period.month()))
                                        .toArray(),
                                exposures)
                : new ReportedExposure(StatUtils.sum(exposures), 0, 0, 1);
    }

    /** The claims that are too newly reported to be in the counts, by loss month. */
    public Map<YearMonth, Long> newlyReported() {
        return delay.applies()
                ? ordinary().reportedAfter(delay.lastCompleteMonth().atEndOfMonth())
                : Map.of();
    }

    private Losses ordinary() {
        return window.select(storms::isOrdinary, month -> 1);
    }

    private List<CountedPeriod> count() {
        window.requireDates();
        Map<YearMonth, Long> tooNew = newlyReported();
        int months = hasMonths() ? 1 : 12;
        List<CountedPeriod> counted = new ArrayList<>();
        for (Block block : window.blocks(months, storms::isOrdinary)) {
            YearMonth month = YearMonth.from(block.start());
            double exposure =
                    block.observedDays() / ClaimWindow.DAYS_PER_YEAR * valuation.relativeExposure(month.getYear());
            if (exposure > 0 && !delay.lacksEarlyReports(month)) {
                double share = delay.reportedShare(month);
                counted.add(new CountedPeriod(
                        DateRange.of(month, month.plusMonths(months - 1L)).within(window.span()),
                        share == 0 ? 0 : Math.max(0, block.claims() - tooNew.getOrDefault(month, 0L)),
                        exposure,
                        exposure * share,
                        block.complete()));
            }
        }
        return counted;
    }

    /** The claims that some days with none would have had, at the rate of the days that have claims. */
    public double expectedIn(DateRange empty) {
        double effective = 0;
        for (YearMonth month = YearMonth.from(empty.from());
                !month.atDay(1).isAfter(empty.to());
                month = month.plusMonths(1)) {
            effective += DateRange.of(month, month).within(empty).days()
                    / ClaimWindow.DAYS_PER_YEAR
                    * valuation.relativeExposure(month.getYear())
                    * (delay.lacksEarlyReports(month) ? 0 : delay.reportedShare(month));
        }
        return soundPeriods().stream()
                        .reduce(CountedPeriod::plus)
                        .map(all -> all.claims() / all.effective())
                        .orElse(0.0)
                * effective;
    }

    private List<CountedPeriod> leaveOutGaps() {
        List<DateRange> gaps = window.observation().gaps().stream()
                .filter(gap -> !window.gaps().contains(gap))
                .toList();
        return periods().stream()
                .filter(period -> period.effective() > 0 && gaps.stream().noneMatch(period.dates()::overlaps))
                .toList();
    }

    private FrequencyFit fitCounts() {
        window.requireDates();
        FrequencyFit poisson = exposure().frequency(claims());
        Overdispersion found = overdispersion().orElse(null);
        if (found == null) {
            return poisson;
        }
        if (!isMixed()) {
            return poisson.withScatterOf(found.counts());
        }
        return found.byYear() ? poisson.withMixedYears(allYears()) : poisson.withMixedMonths(found.counts());
    }

    /** Years come first, since months cannot show a factor that a whole year shares. */
    private Optional<Overdispersion> findOverdispersion() {
        window.requireDates();
        return overdispersed(true, this::wholeYears)
                .or(() -> hasMonths() ? overdispersed(false, this::months) : Optional.empty());
    }

    private static Optional<Overdispersion> overdispersed(boolean byYear, Supplier<ClaimCounts> counts) {
        return new Memo<>(counts)
                .ifDefined()
                .filter(known -> known.poissonPValue() < SIGNIFICANCE)
                .map(known -> new Overdispersion(byYear, known));
    }

    /** The window starts and ends on a claim, so its broken first and last periods would look too busy. */
    private ClaimCounts months() {
        return counts(
                soundPeriods().stream()
                        .filter(month -> month.complete() && month.effective() >= LEAST_REPORTED * month.exposure()),
                "month",
                1);
    }

    private ClaimCounts wholeYears() {
        return counts(years().filter(CountedPeriod::isWholeYear), "year", 1);
    }

    /** Mixed years give their own rate, so their exposures are scaled to the rate of all the claims. */
    private ClaimCounts allYears() {
        List<CountedPeriod> years = years().filter(year -> year.dates().days() >= SHORTEST_BROKEN_YEAR_DAYS)
                .toList();
        CountedPeriod all = years.stream().reduce(CountedPeriod::plus).orElseThrow();
        return counts(
                years.stream(),
                "year",
                all.claims() / all.effective() * exposure().effective() / claims());
    }

    private Stream<CountedPeriod> years() {
        return CountedPeriod.grouped(soundPeriods(), YearMonth::getYear).stream();
    }

    private static ClaimCounts counts(Stream<CountedPeriod> periods, String name, double scale) {
        List<CountedPeriod> complete = periods.toList();
        if (complete.size() < 3) {
            throw new UndefinedException(
                    "the scatter of counts needs 3 complete " + name + "s, and has " + complete.size());
        }
        if (complete.stream().allMatch(period -> period.claims() == 0)) {
            throw new UndefinedException("no complete " + name + " has a claim");
        }
        return ClaimCounts.of(
                complete.stream().mapToLong(CountedPeriod::claims).toArray(),
                complete.stream()
                        .mapToDouble(period -> period.effective() * scale)
                        .toArray());
    }
}
