package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.assessment.model.Surplus;
import dev.tailwatch.assessment.plot.RuinCurve;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.assessment.treaty.NetLosses;
import dev.tailwatch.book.PaneKey;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.reinsurance.NetEstimates;
import dev.tailwatch.math.reinsurance.NetYear;
import dev.tailwatch.math.reinsurance.Recoveries;
import dev.tailwatch.math.reinsurance.TotalLaw;
import dev.tailwatch.math.reinsurance.Treaty;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.ReinsuranceSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The coming year net of reinsurance, and what each treaty can be expected to do in it. */
final class NetMeasures implements MeasureGroup {
    private static final String NO_MEAN = "infinite: whoever keeps an unlimited tail of shape 1 or more has no mean";

    /** Simulated years tell no smaller chance from 0. */
    private static final double LEAST_CHANCE = 1e-6;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final PaidLosses paid;
    private final Surplus surplus;
    private final Erosion erosion;
    private final NetLosses net;
    private final ReinsuranceSettings reinsurance;

    NetMeasures(
            ClaimWindow window,
            PortfolioSettings settings,
            PaidLosses paid,
            Surplus surplus,
            Erosion erosion,
            NetLosses net) {
        this.window = window;
        this.settings = settings;
        this.paid = paid;
        this.surplus = surplus;
        this.erosion = erosion;
        this.net = net;
        reinsurance = settings.reinsurance();
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        if (reinsurance.treaties().isEmpty()) {
            return;
        }
        measures.accept("net_annual_mean", at -> money(estimates(at).netMean()));
        for (double percent : settings.levels()) {
            String suffix = Figures.plain(percent);
            double level = percent / 100;
            measures.accept(
                    "net_annual_var_" + suffix, at -> tail(estimates(at).netValueAtRisk(level), NetYear::net, level));
            measures.accept(
                    "net_annual_es_" + suffix, at -> tail(estimates(at).netShortfall(level), NetYear::net, level));
        }
        measures.accept("net_ruin_1y", this::ruin);
        for (double percent : settings.levels()) {
            String suffix = Figures.plain(percent);
            double level = percent / 100;
            measures.accept(
                    "ceded_annual_var_" + suffix,
                    at -> tail(estimates(at).cededValueAtRisk(level), NetYear::ceded, level));
            measures.accept(
                    "ceded_annual_es_" + suffix,
                    at -> tail(estimates(at).cededShortfall(level), NetYear::ceded, level));
        }
        IntStream.range(0, reinsurance.treaties().size())
                .forEach(t -> offer(measures, t, reinsurance.treaties().get(t)));
    }

    private void offer(BiConsumer<String, Recipe> measures, int t, Treaty treaty) {
        double loading = 1 + settings.pricing().expectedValue();
        measures.accept(
                "treaty_recoveries_" + treaty.name(),
                at -> ofEvents(treaty, money(estimates(at).recoveries(t))));
        measures.accept(
                "treaty_premium_" + treaty.name(),
                at -> ofEvents(treaty, money(estimates(at).purePremium(t).times(loading))));
        measures.accept(
                "treaty_attachment_" + treaty.name(),
                at -> ofStorms(treaty, chance(treaty, estimates(at).attachment(t)), "high"));
        measures.accept(
                "treaty_exhaustion_" + treaty.name(),
                at -> exhaustion(treaty, () -> estimates(at).exhaustion(t)));
        measures.accept(
                "treaty_exhaustion_this_year_" + treaty.name(),
                at -> exhaustion(treaty, () -> exhaustionThisYear(t, at)));
    }

    private Estimate exhaustionThisYear(int treaty, Confidence confidence) {
        return erosion.accounts().get(treaty).coverLeft() <= 0
                ? Estimate.exact(1)
                : estimates(confidence).exhaustionThisYear(treaty, erosion.shareToCome(), erosion.accounts());
    }

    private Measure exhaustion(Treaty treaty, Supplier<Estimate> estimate) {
        if (Double.isInfinite(treaty.limit())) {
            return Measure.exact(0).because(ErosionMeasures.NO_LIMIT);
        }
        Estimate chance = estimate.get();
        return chance.lower() == 1 ? Measure.of(chance) : ofStorms(treaty, chance(treaty, chance), "low");
    }

    private Measure ruin(Confidence confidence) {
        double netSurplus = erosion.netSurplus();
        if (netSurplus <= 0) {
            return Measure.exact(1).because("the net surplus is already used up");
        }
        double premium = surplus.premium();
        Estimate ruin = RuinCurve.resolved(estimates(confidence).ruin(premium, netSurplus));
        Estimate numerical = net.year().ruin(premium, netSurplus);
        Measure measure = Measure.of(ruin)
                .withNumericalBounds(
                        Math.min(numerical.lower(), ruin.value()), Math.max(numerical.upper(), ruin.value()));
        measure = paid.afterLimits(ruin.value() == 0 ? measure.because("< 1e-6") : measure);
        String free = names(reinsurance.treaties().stream().filter(treaty -> treaty.premium() == 0));
        measure = free.isEmpty()
                ? measure
                : measure.because("too low: no premium is set for " + free + ", so that cover is taken as free");
        String used = names(new Memo<>(erosion::accounts)
                .ifDefined().orElse(List.of()).stream()
                        .filter(account -> account.treaty().isPerLoss() && account.erosion() > 0)
                        .map(Recoveries.Account::treaty));
        measure = used.isEmpty()
                ? measure
                : measure.because("for a fresh treaty year, though part of the cover of " + used + " is used up");
        return reinsurance.has(Treaty.Kind.STOP_LOSS)
                ? measure.because("without the stop loss, which settles after the year")
                : measure;
    }

    private static String names(Stream<Treaty> treaties) {
        return treaties.map(Treaty::name).collect(Collectors.joining(", "));
    }

    private Measure tail(Estimate estimate, Function<NetYear, TotalLaw> law, double level) {
        Measure measure = money(estimate);
        if (measure.infinite()) {
            return measure;
        }
        double error = law.apply(net.year()).tailRisk(level).resolution();
        return measure.withNumericalBounds(Math.max(0, estimate.value() - error), estimate.value() + error);
    }

    private Measure money(Estimate estimate) {
        return paid.afterLimits(
                Double.isInfinite(estimate.value())
                        ? Measure.infinite(NO_MEAN, estimate.lower())
                        : Measure.of(estimate));
    }

    private Measure chance(Treaty treaty, Estimate estimate) {
        Measure measure = Measure.of(RuinCurve.resolved(estimate));
        return ofEvents(treaty, estimate.value() < LEAST_CHANCE ? measure.because("< 1e-6") : measure);
    }

    private Measure ofStorms(Treaty treaty, Measure chance, String side) {
        return treaty.kind() == Treaty.Kind.PER_RISK && net.sharesStorms()
                ? chance.because(
                        "errs " + side + ": every storm is taken to put the same share of its total in this layer")
                : chance;
    }

    private Measure ofEvents(Treaty treaty, Measure measure) {
        return treaty.kind() == Treaty.Kind.PER_EVENT && net.splitsEvents()
                ? measure.because("errs low: the model takes the claims of some events for separate losses")
                : measure;
    }

    private NetEstimates estimates(Confidence confidence) {
        return net.estimates(confidence);
    }

    @Override
    public void notes(Consumer<String> notes) {
        if (reinsurance.treaties().isEmpty()) {
            return;
        }
        boolean anyStorm = window.stored(PaneKey.Series.STORMS) > 0;
        if (net.sharesStorms()) {
            notes.accept(
                    anyStorm
                            ? "Layers per risk take the same share of each future storm as of the storms seen."
                            : "No storm has been seen, so layers per risk are taken to recover nothing from catastrophes, and their figures err low.");
        }
        if (reinsurance.has(Treaty.Kind.PER_EVENT)
                && window.claims() > 0
                && !anyStorm
                && window.stored(PaneKey.Series.EVENTS) == 0) {
            notes.accept("No claim has an event_id, so layers per event see each claim as an event of its own.");
        }
    }
}
