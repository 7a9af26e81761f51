package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Losses;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.math3.special.Gamma;

/** A few days with many times the usual claims and no event id: a storm that the model does not know for one. */
record Bursts(ClaimWindow window, Storms storms) implements Check {
    private static final int DAYS = 3;
    private static final int DAYS_ROUND = 45;
    private static final int FEWEST_CLAIMS = 8;

    /** A busy weekday or season may have this many times the claims of the weeks round it. */
    private static final double USUAL_PEAK = 2.5;

    /** Of a false burst in a book whose every day is such a peak; in a steady one it is negligible. */
    private static final double CHANCE = 0.05;

    private static final double LEAST_SHARE_OF_A_YEAR = 0.05;

    private record Burst(DateRange dates, long claims, double expected) {}

    @Override
    public void look(Consumer<Finding> found) {
        if (window.precision() != LossDate.Precision.DAY || window.observation().grain() != LossDate.Precision.DAY) {
            return;
        }
        Losses claims = window.select(pane -> !pane.series().isOfStorms(), month -> 1);
        double ofAYear = claims.claims() / Math.max(1, storms.yearsObserved());
        List<Burst> bursts = find(claims, window.span());
        if (bursts.stream().noneMatch(burst -> burst.claims - burst.expected > LEAST_SHARE_OF_A_YEAR * ofAYear)) {
            return;
        }
        List<String> names = bursts.stream()
                .sorted(Comparator.comparingLong(Burst::claims).reversed())
                .map(burst -> Text.count(burst.claims) + " in " + Naming.period(burst.dates))
                .toList();
        found.accept(new Finding(
                DoubtCode.CLUSTERS,
                "",
                "Claims come in bursts that no event_id accounts for: " + Naming.listed(names, names.size())
                        + ", where "
                        + Naming.about(bursts.stream()
                                .mapToDouble(Burst::expected)
                                .average()
                                .orElseThrow()) + " would be usual.",
                "If these are catastrophes, annual loss and ruin are too low. Send event_id with all their claims, so that storms are"
                        + " modelled apart. If the days only stand for unknown dates, set accept_doubts: [clusters]."));
    }

    private static List<Burst> find(Losses claims, DateRange span) {
        List<Burst> bursts = new ArrayList<>();
        long first = span.from().toEpochDay();
        long end = span.to().toEpochDay() + 1;
        double overall = (double) claims.claimsIn(span) / span.days();
        for (long day = first; day < end; day++) {
            long count = claims.claimsIn(day, day + DAYS);
            // Starting on the busiest of the next few days puts a whole burst in one run.
            if (count < FEWEST_CLAIMS
                    || count < USUAL_PEAK * DAYS * overall
                    || claims.claimsIn(day + 1, day + DAYS + 1) > count
                    || claims.claimsIn(day, day + 1) == 0) {
                continue;
            }
            long from = Math.max(first, day - DAYS_ROUND);
            long to = Math.min(end, day + DAYS + DAYS_ROUND);
            double round = (double) (claims.claimsIn(from, to) - count) / Math.max(1, to - from - DAYS);
            double expected = DAYS * Math.max(overall, round);
            if (Gamma.regularizedGammaP((double) count, USUAL_PEAK * expected) * span.days() < CHANCE) {
                bursts.add(new Burst(
                        new DateRange(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(day + DAYS - 1)),
                        count,
                        expected));
                day += DAYS - 1;
            }
        }
        return bursts;
    }
}
