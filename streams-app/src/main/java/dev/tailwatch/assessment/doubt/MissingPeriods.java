package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.model.Surplus;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Observation;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Time that the figures would take for observed, though it has no claims at all. */
record MissingPeriods(ClaimWindow window, ClaimFrequency frequency, Surplus surplus) implements Check {
    @Override
    public void look(Consumer<Finding> found) {
        window.requireDates();
        surplus.unseen()
                .ifPresent(days -> found.accept(new Finding(
                        DoubtCode.GAP,
                        "capital " + days.from(),
                        "The capital is stated at " + days.from().minusDays(1) + ", but the claims from then to "
                                + days.to() + " are missing.",
                        "The surplus is unknown, so the chance of ruin cannot be given. Give the capital at a later capital_as_of, or load"
                                + " those claims and keep them with a longer retention.")));
        List<DateRange> gaps = window.observation().gaps().stream()
                .map(gap -> gap.within(window.span()))
                .filter(gap -> gap.days() > 0 && frequency.expectedIn(gap) > Observation.MOST_CLAIMS_MISSED_BY_CHANCE)
                .toList();
        if (gaps.isEmpty()) {
            return;
        }
        double expected = gaps.stream().mapToDouble(frequency::expectedIn).sum();
        DateRange longest = Collections.max(gaps, Comparator.comparingLong(DateRange::days));
        String effect = longest.daysWithout(window.gaps()) == 0
                ? "That time is not taken as observed, since it would lower the claim rate by "
                        + Figures.percent(expected / (expected + frequency.claims())) + ". Load the missing claims"
                : "The settings take that time as observed. If claims are missing, the claim rate should be "
                        + Figures.percent(expected / frequency.claims())
                        + " higher. Check the feed, clock and observed_from";
        found.accept(new Finding(
                DoubtCode.GAP,
                gaps.stream().map(gap -> gap.from().toString()).collect(Collectors.joining(" ")),
                "There are no claims in "
                        + Naming.listed(gaps.stream().map(Naming::period).toList(), gaps.size()) + ", where "
                        + Naming.about(expected) + " would be expected.",
                effect + ", or declare the gap with " + Naming.gapSetting(gaps)
                        + " or with an exposure of 0 for each whole year."));
    }
}
