package dev.tailwatch.assessment.group;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.Room;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.doubt.Check;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.math.group.YearLaw;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.GroupSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** What may make a group's figures too low, or leaves it with none. Each doubt names the members that it is about. */
public record GroupDoubts(Group group, GroupMeasures sums) implements Check {
    private static final double SHARE_OF_FUNDS = 0.05;

    private static final double MOST_OVER_ADDED_CAPITAL = 1.1;

    @Override
    public void look(Consumer<Finding> found) {
        if (!group.namesake.isEmpty()) {
            found.accept(new Finding(
                    DoubtCode.SHARED_NAME,
                    "",
                    "A portfolio with stored claims has this group's name, so neither is assessed.",
                    "Rename the group in the settings, or move those claims to another portfolio."));
        }
        group.missing()
                .forEach((name, reason) -> found.accept(new Finding(
                        DoubtCode.MISSING_MEMBER,
                        name,
                        "The member " + name + " has no annual loss (" + reason + "), so the group has no figures.",
                        "Check its name and its claims, or take it out of the group.")));
        if (group.members.values().stream().map(Member::currencies).distinct().count() > 1) {
            found.accept(new Finding(
                    DoubtCode.MIXED_CURRENCIES,
                    "",
                    "The members' currencies differ: " + group.currenciesByMember() + ".",
                    "Set feed.currency and load the claims again."));
        }
        group.members.forEach((name, member) -> addOwn(name, member, found));
        List<String> tied = tiedByEvents();
        if (!tied.isEmpty()) {
            found.accept(
                    new Finding(
                            DoubtCode.SHARED_EVENTS,
                            Room.listed(", ", tied),
                            "The same events have struck " + Room.listed(", ", tied)
                                    + ", whose years are taken as uncorrelated or opposed.",
                            "That can understate capital by a fifth or more. Choose dependence: t with a correlation above 0, or comonotonic."));
        }
        spentFunds().ifPresent(found);
        if (group.settings.dependence() == GroupSettings.Dependence.COMONOTONIC && group.members.size() > 1) {
            new Memo<>(() -> rareLosses())
                    .ifDefined()
                    .flatMap(finding -> finding)
                    .ifPresent(found);
        }
    }

    /** Adding up capitals passes for the prudent choice, but losses too rare for each member's figure can reach the group's. */
    private Optional<Finding> rareLosses() {
        double added = sums.sum(group.settings.copula()).riskCapital().value();
        double independent =
                sums.sum(group.settings.independent()).riskCapital().value();
        if (!Double.isFinite(independent) || added <= 0 || independent <= MOST_OVER_ADDED_CAPITAL * added) {
            return Optional.empty();
        }
        return Optional.of(
                new Finding(
                        DoubtCode.RARE_LOSSES,
                        "",
                        "The members' capitals add up to " + Figures.money(added)
                                + ", but if their years are independent the group needs " + Figures.money(independent)
                                + ".",
                        "Each has large losses that are rarer than 1 in 200 years, but together they are not. Set the dependence that you"
                                + " believe in. If those losses do strike the members together, set accept_doubts: [rare_losses]."));
    }

    /** Own funds are a setting, so without this a storm would leave the solvency ratio as it was. */
    private Optional<Finding> spentFunds() {
        Double funds = group.settings.ownFunds();
        double lost = -group.members.values().stream()
                .mapToDouble(Member::surplusChange)
                .sum();
        if (funds == null || lost <= SHARE_OF_FUNDS * funds) {
            return Optional.empty();
        }
        List<String> losers = group.members.entrySet().stream()
                .filter(member -> member.getValue().surplusChange() < 0)
                .map(Map.Entry::getKey)
                .toList();
        return Optional.of(new Finding(
                DoubtCode.FUNDS_SPENT,
                "",
                "The members have lost " + Figures.money(lost) + " since their capital was stated (in "
                        + Room.listed(", ", losers) + "), and own_funds does not fall with claims.",
                "If own_funds is as old as that, the solvency ratio is too high: the funds are now about "
                        + Figures.money(funds - lost)
                        + ". Restate own_funds, with the members' capital and capital_as_of."));
    }

    private static void addOwn(String name, Member member, Consumer<Finding> found) {
        for (Member.MemberDoubt doubt : member.doubts()) {
            found.accept(new Finding(
                    DoubtCode.valueOf(doubt.code().toUpperCase(Locale.ROOT)),
                    name + ":" + doubt.subject(),
                    "In " + name + ": " + doubt.problem(),
                    "That portfolio's own assessment gives the cure."));
        }
        if (member.reason() != null) {
            return;
        }
        YearLaw law = member.loss().centre();
        if (!law.hasCapital()) {
            found.accept(new Finding(
                    DoubtCode.NO_CAPITAL,
                    name,
                    "In " + name
                            + ", so much of the mean loss comes from years beyond the value at risk that the difference of the two is no measure of capital.",
                    "Go by the value at risk, or state the policy limits or reinsurance that bound its losses."));
        }
    }

    /** The members that share an event with one that the settings do not correlate them with. */
    private List<String> tiedByEvents() {
        List<String> names = group.settings.portfolios();
        Set<String> tied = new HashSet<>();
        for (List<String> struck : new HashSet<>(group.sharedEvents().values())) {
            for (String name : struck) {
                List<Double> correlations = group.settings.correlation().get(names.indexOf(name));
                if (struck.stream().anyMatch(other -> correlations.get(names.indexOf(other)) <= 0)) {
                    tied.add(name);
                }
            }
        }
        return names.stream().filter(tied::contains).toList();
    }
}
