package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.assessment.model.Ruin;
import dev.tailwatch.assessment.model.Surplus;
import dev.tailwatch.assessment.plot.RuinCurve;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.ruin.Bounds;
import dev.tailwatch.math.ruin.RuinEstimates;
import dev.tailwatch.math.ruin.SurplusProcess;
import dev.tailwatch.settings.PortfolioSettings;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Whether premium and capital can carry what the insurer pays. */
final class RuinMeasures implements MeasureGroup {
    private static final int BOUND_CELLS = 1024;
    private static final Measure RUINED = Measure.exact(1).because("the surplus is already used up");

    private final PortfolioSettings settings;
    private final ClaimFrequency frequency;
    private final PaidLosses paid;
    private final Surplus surplus;
    private final Ruin ruin;

    RuinMeasures(PortfolioSettings settings, ClaimFrequency frequency, PaidLosses paid, Surplus surplus, Ruin ruin) {
        this.settings = settings;
        this.frequency = frequency;
        this.paid = paid;
        this.surplus = surplus;
        this.ruin = ruin;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept("safety_loading", this::safetyLoading);
        measures.accept("ruin_1y", at -> surplus.current() > 0 ? ruinWithinAYear(at) : RUINED);
        measures.accept("ruin_ultimate", at -> surplus.current() > 0 ? ultimateRuin(at) : RUINED);
        measures.accept("lundberg_exponent", this::lundbergExponent);
    }

    private Measure lundbergExponent(Confidence confidence) {
        Measure exponent =
                paid.afterLimits(Measure.of(ruin.estimates(confidence).lundbergExponent()));
        return frequency.isMixed() ? exponent.because("for Poisson counts, so it is no bound on ruin here") : exponent;
    }

    private Measure safetyLoading(Confidence confidence) {
        Measure loading = Measure.of(ruin.estimates(confidence).safetyLoading());
        if (hasNoMean()) {
            return paid.afterLimits(loading.because("the mean claim is infinite"));
        }
        boolean inDoubt =
                loading.value() != null && loading.value() > 0 && loading.lower() != null && loading.lower() <= 0;
        return paid.afterLimits(
                inDoubt ? loading.because("the claims do not rule out that premiums fall short of them") : loading);
    }

    private Measure ruinWithinAYear(Confidence confidence) {
        Estimate chance = ruin.withinAYear(confidence);
        double error = Math.max(SurplusProcess.RELATIVE_ACCURACY * chance.value(), SurplusProcess.RESOLUTION);
        return probability(
                chance, new Bounds(Math.max(0, chance.value() - error), Math.min(1, chance.value() + error)));
    }

    private Measure ultimateRuin(Confidence confidence) {
        RuinEstimates estimates = ruin.estimates(confidence);
        Estimate chance = estimates.ultimateRuin(surplus.current());
        if (estimates.process().safetyLoading() <= 0) {
            String why = hasNoMean() ? "the mean claim is infinite" : "premiums do not exceed expected claims";
            return paid.afterLimits(Measure.of(chance).because("certain, since " + why));
        }
        if (frequency.isMixed()) {
            return probability(atLeastWithinAYear(chance, confidence), null)
                    .because("spreads each year's factor on the claim rate through that year, which errs high");
        }
        return probability(
                atLeastWithinAYear(chance, confidence),
                estimates.process().ultimateRuinBounds(surplus.current(), BOUND_CELLS));
    }

    /** Where ruin comes early or never the two figures are equal, and their last digits must not reverse the order. */
    private Estimate atLeastWithinAYear(Estimate ever, Confidence confidence) {
        try {
            Estimate soon = ruin.withinAYear(confidence);
            return new Estimate(
                    Math.max(ever.value(), soon.value()),
                    Math.max(ever.lower(), soon.lower()),
                    Math.max(ever.upper(), soon.upper()));
        } catch (UndefinedException unsettled) {
            return ever;
        }
    }

    private Measure probability(Estimate computed, @Nullable Bounds numerical) {
        Estimate chance = RuinCurve.resolved(computed);
        Measure measure = numerical == null
                ? Measure.of(chance)
                : Measure.of(chance)
                        .withNumericalBounds(
                                Math.min(numerical.lower(), chance.value()),
                                Math.max(numerical.upper(), chance.value()));
        measure = paid.afterLimits(chance.value() == 0 ? measure.because("< 1e-6") : measure);

        return frequency.overdispersion().isPresent() && !frequency.isMixed()
                ? measure.because("too low: as_recorded takes counts as Poisson, and they are overdispersed")
                : measure;
    }

    @Override
    public void urgentNotes(Consumer<String> notes) {
        if (settings.capitalAsOf() != null
                && new Memo<>(surplus::current).ifDefined().orElse(1.0) <= 0) {
            notes.accept("Claims since " + settings.capitalAsOf()
                    + " have used up the capital and the premium earned"
                    + (settings.reinsurance().treaties().isEmpty()
                            ? ": the portfolio is in ruin."
                            : ", before reinsurance. net_surplus has what is left after it."));
        }
        Estimate loading = ruin.estimates(Confidence.NINETY_FIVE).safetyLoading();
        if (hasNoMean()) {
            notes.accept("The net profit condition fails: the fitted tail has no finite mean, so no premium is enough"
                    + " and ruin is certain in the long run. Policy limits would change that.");
        } else if (loading.value() <= 0) {
            notes.accept("The net profit condition fails: premiums are " + Figures.percent(1 + loading.value())
                    + " of expected claims, so ruin is certain in the long run, whatever the capital.");
        }
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {
        plots.accept(
                "ruin_curve",
                () -> RuinCurve.of(
                        ruin.estimates(Confidence.NINETY_FIVE), settings.capital() == null ? null : surplus.current()));
    }

    private boolean hasNoMean() {
        return Double.isInfinite(paid.year().mean());
    }
}
