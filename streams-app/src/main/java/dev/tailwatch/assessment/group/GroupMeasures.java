package dev.tailwatch.assessment.group;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.Room;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.group.Copula;
import dev.tailwatch.math.group.GroupLoss;
import dev.tailwatch.math.group.MemberLoss;
import dev.tailwatch.settings.GroupSettings;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The sum of the members' net years: its capital, and whose that is. */
public final class GroupMeasures implements MeasureGroup {
    private static final String NO_MEAN = "infinite: a member keeps a tail so heavy that it has no mean";
    private static final int EVENTS_NAMED = 5;

    private final Group group;
    private final GroupSettings settings;
    private final Memo<List<MemberLoss>> losses = new Memo<>(this::losses);
    private final Map<Copula, GroupLoss> sums = new HashMap<>();

    public GroupMeasures(Group group) {
        this.group = group;
        settings = group.settings;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        List<String> names = settings.portfolios();
        Copula stated = settings.copula();
        Copula comonotonic = settings.dependence() == GroupSettings.Dependence.COMONOTONIC
                ? stated
                : Copula.comonotonic(names.size());
        measures.accept("net_annual_var_99.5", figure(stated, GroupLoss::valueAtRisk));
        measures.accept("net_annual_es_99.5", figure(stated, GroupLoss::expectedShortfall));
        measures.accept("risk_capital", figure(stated, GroupLoss::riskCapital));
        measures.accept("solvency_ratio", figure(stated, this::solvencyRatio));
        measures.accept("diversification_benefit", figure(stated, GroupLoss::diversificationBenefit));
        measures.accept("risk_capital_independent", figure(settings.independent(), GroupLoss::riskCapital));
        measures.accept("risk_capital_comonotonic", figure(comonotonic, GroupLoss::riskCapital));
        for (String name : names) {
            measures.accept("allocated_capital_" + name, figure(stated, sum -> allocation(sum, names.indexOf(name))));
        }
        for (String name : names) {
            measures.accept(
                    "co_es_99.5_" + name, figure(stated, sum -> notNegative(sum.coShortfall(names.indexOf(name)))));
        }
    }

    /** Only a member that is set against another can offset it. */
    private Estimate allocation(GroupLoss sum, int member) {
        Estimate part = sum.allocatedCapital(member);
        return Collections.min(settings.correlation().get(member)) < 0 ? part : notNegative(part);
    }

    /** The members' falls can add up to more than there is to lose. */
    private static Estimate notNegative(Estimate estimate) {
        return estimate.value() < 0 || Double.isInfinite(estimate.value())
                ? estimate
                : new Estimate(estimate.value(), Math.max(0, estimate.lower()), estimate.upper());
    }

    private Estimate solvencyRatio(GroupLoss sum) {
        Double funds = settings.ownFunds();
        if (funds == null) {
            throw new UndefinedException("set the group's own_funds");
        }
        return sum.solvencyRatio(funds);
    }

    GroupLoss sum(Copula copula) {
        return sums.computeIfAbsent(copula, ranks -> GroupLoss.of(losses.get(), ranks));
    }

    private Recipe figure(Copula copula, Function<GroupLoss, Estimate> figure) {
        return confidence -> {
            Estimate estimate = figure.apply(sum(copula));
            return Double.isInfinite(estimate.value())
                    ? Measure.infinite(NO_MEAN, estimate.lower())
                    : Measure.of(confidence.equals(Confidence.NINETY_FIVE) ? estimate : widened(estimate, confidence));
        };
    }

    /** Members report their laws at 95% only, so the stricter interval that makes an alert critical is extrapolated. */
    private static Estimate widened(Estimate usual, Confidence confidence) {
        double times = confidence.z() / Confidence.NINETY_FIVE.z();
        double value = usual.value();
        DoubleUnaryOperator further = end ->
                usual.lower() >= 0 && value > 0 ? value * Math.pow(end / value, times) : value + times * (end - value);
        return new Estimate(value, further.applyAsDouble(usual.lower()), further.applyAsDouble(usual.upper()));
    }

    private List<MemberLoss> losses() {
        if (!group.namesake.isEmpty()) {
            throw new UndefinedException("a portfolio has this group's name");
        }
        Map<String, String> missing = group.missing();
        if (!missing.isEmpty()) {
            throw new UndefinedException("there is no annual loss for " + Room.listed(", ", missing.keySet()));
        }
        if (group.currencies().size() > 1) {
            throw new UndefinedException("the members cannot be added, with " + group.currenciesByMember());
        }
        return group.members.values().stream().map(Member::loss).toList();
    }

    @Override
    public void urgentNotes(Consumer<String> notes) {
        if (!settings.unused().isEmpty()) {
            notes.accept("The dependence is " + settings.dependence().name().toLowerCase(Locale.ROOT)
                    + ", which does not use " + String.join(" or ", settings.unused()) + ".");
        }
        LocalDate latest = group.asOf();
        group.members.forEach((name, member) -> {
            if (latest != null
                    && member.asOf() != null
                    && member.asOf().plusYears(1).isBefore(latest)) {
                notes.accept("The claims of " + name + " end on " + member.asOf()
                        + ", over a year before the group's latest. Its part describes the year after that date.");
            }
        });
        SortedMap<String, List<String>> shared = group.sharedEvents();
        if (!shared.isEmpty()) {
            notes.accept("Events that strike several members tie their years together: "
                    + shared.entrySet().stream()
                            .limit(EVENTS_NAMED)
                            .map(event -> event.getKey() + " (" + Room.listed(", ", event.getValue()) + ")")
                            .collect(Collectors.joining(", "))
                    + (shared.size() > EVENTS_NAMED ? " and " + (shared.size() - EVENTS_NAMED) + " more." : "."));
        }
    }

    @Override
    public void notes(Consumer<String> notes) {
        notes.accept(
                settings.dependence() == GroupSettings.Dependence.COMONOTONIC
                        ? "The members' bad years are taken to coincide, so no diversification is claimed. Set dependence to claim some."
                        : "The dependence between the members is taken as stated, and the intervals do not allow for its being wrong.");
        notes.accept(
                "This capital covers the coming year's claims only. It omits reserve, market and default risk, so it is not the Solvency Capital Requirement.");
    }
}
