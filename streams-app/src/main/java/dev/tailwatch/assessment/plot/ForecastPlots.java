package dev.tailwatch.assessment.plot;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.model.ClaimFigures;
import dev.tailwatch.assessment.model.CountedPeriod;
import dev.tailwatch.assessment.model.Models;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.assessment.model.Surplus;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.forecast.ReportingPattern;
import dev.tailwatch.math.ruin.AnnualSurplus;
import dev.tailwatch.window.Block;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The data of the plots that show what the corrections do. */
public final class ForecastPlots {
    private static final double USUAL_LEVEL = 99.5;
    private static final double NEARLY_ALL = 0.999;
    private static final int FEWEST_MONTHS = 12;

    /** From the figures as recorded to those in use. {@code level} is that of both VaRs, in percent. */
    public record Bridge(double level, List<Step> steps) {}

    /** The best estimates with this correction and all before it. A figure that is undefined is null. */
    record Step(
            String code,
            @Nullable Double claimsPerYear,
            @Nullable Double claimVar,
            @Nullable Double annualVar,
            @Nullable Double ruin) {}

    public record Reporting(List<Reported> points) {}

    /** The share of a month's claims that is reported by the end of so many more months. */
    record Reported(int months, double share) {}

    public record Years(List<Year> years) {}

    /**
     * One calendar year's claims. The adjusted count is of a whole year of the coming one's size, fully reported and
     * without storms that are modelled apart; the adjusted mean is of the same claims after their factors.
     *
     * @param fitted whether all its amounts are mature enough for the fit
     */
    record Year(
            int year,
            long claims,
            @Nullable Double adjustedClaims,
            @Nullable Double mean,
            @Nullable Double adjustedMean,
            boolean fitted) {}

    private final Models models;

    public ForecastPlots(Models models) {
        this.models = models;
    }

    public Bridge bridge() {
        List<String> made = models.adjustments().made().stream()
                .map(Assessment.Adjustment::code)
                .toList();
        if (made.isEmpty()) {
            throw new UndefinedException("no correction applies, so the figures are those of the claims as recorded");
        }
        List<Double> levels = models.settings().levels();
        double level = levels.isEmpty() || levels.contains(USUAL_LEVEL) ? USUAL_LEVEL : levels.get(levels.size() - 1);
        Set<Correction> soFar = EnumSet.noneOf(Correction.class);
        List<Step> steps = new ArrayList<>(List.of(step("as_recorded", models.correctedOnly(Set.of()), level)));
        for (Correction correction : Correction.values()) {
            soFar.add(correction);
            if (made.contains(correction.text())) {
                boolean last = correction.text().equals(made.get(made.size() - 1));
                steps.add(step(correction.text(), last ? models : models.correctedOnly(Set.copyOf(soFar)), level));
            }
        }
        return new Bridge(level, steps);
    }

    private static Step step(String code, Models models, double level) {
        PaidLosses paid = models.paid();
        Surplus surplus = models.surplus();
        return new Step(
                code,
                orNull(() -> models.frequency().rate(Confidence.NINETY_FIVE).value()),
                Measure.orReason(() ->
                                new ClaimFigures(models.fits()).quantile((100 - level) / 100, Confidence.NINETY_FIVE))
                        .value(),
                orNull(() -> paid.tailRisk(level / 100).valueAtRisk()),
                orNull(() -> surplus.current() <= 0
                        ? 1
                        : RuinCurve.resolved(
                                new AnnualSurplus(paid.year(), surplus.premium()).ruinWithin(1, surplus.current()))));
    }

    public Reporting reporting() {
        ReportingPattern pattern = models.delay().pattern();
        return new Reporting(IntStream.rangeClosed(0, Math.max(FEWEST_MONTHS, pattern.ageReaching(NEARLY_ALL)))
                .mapToObj(months -> new Reported(months, pattern.reportedBy(months)))
                .toList());
    }

    public Years byYear() {
        Map<Integer, CountedPeriod> counted =
                CountedPeriod.grouped(models.frequency().periods(), YearMonth::getYear).stream()
                        .collect(Collectors.toMap(year -> year.month().getYear(), year -> year));
        Maturity maturity = models.maturity();
        SortedMap<YearMonth, Double> totals = maturity.all().totals();
        List<Year> years = new ArrayList<>();
        for (Block block : models.window().years()) {
            int year = block.start().getYear();
            DateRange days = DateRange.of(YearMonth.of(year, 1), YearMonth.of(year, 12));
            CountedPeriod count = counted.get(year);
            long claims = maturity.all().claimsIn(days);
            double total = totals.subMap(YearMonth.of(year, 1), YearMonth.of(year + 1, 1)).values().stream()
                    .mapToDouble(Double::doubleValue)
                    .sum();
            years.add(new Year(
                    year,
                    block.claims(),
                    count == null || count.effective() == 0 ? null : count.claims() / count.effective(),
                    block.claims() == 0 ? null : block.total() / block.claims(),
                    claims == 0 ? null : total / claims,
                    maturity.fitted().claimsIn(days) == claims));
        }
        return new Years(years);
    }

    private static @Nullable Double orNull(Supplier<Double> figure) {
        return new Memo<>(figure).ifDefined().filter(Double::isFinite).orElse(null);
    }
}
