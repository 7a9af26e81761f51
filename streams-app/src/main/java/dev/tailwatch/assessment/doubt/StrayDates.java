package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.function.Consumer;

/** Claims dated far from all the others. */
record StrayDates(ClaimWindow window) implements Check {
    private static final double LEAST_SHARE_LOST = 0.01;

    @Override
    public void look(Consumer<Finding> found) {
        window.requireDates();
        DateRange observed = window.observation().range();
        DateRange early = window.observation().earlyStrays();
        long before = window.observation().claimsIn(early);
        if (before > 0) {
            List<Claim> named = window.someIn(early, Naming.MOST_NAMED);
            boolean counted = window.recorded().claimsIn(early) > 0;
            // Outside the window they matter only if the window would miss them.
            List<Claim> largest = window.largest(Assessment.LARGEST);
            boolean missed = before >= LEAST_SHARE_LOST * window.claims()
                    || (!named.isEmpty()
                            && named.get(0).amount()
                                    >= largest.get(largest.size() - 1).amount());
            String cure = window.observation().claimsIn(window.observation().placeholders())
                            >= LEAST_SHARE_LOST * window.claims()
                    ? "That date stands for an unknown one, so send their real dates. Neither observed_from nor window can place them."
                    : "Correct any date that is wrong, or set observed_from to the day on which the history starts, which leaves earlier claims out.";
            if (counted || missed) {
                found.accept(new Finding(
                        DoubtCode.STRAY_DATE,
                        "early " + before,
                        dated(named, before) + " long before the others, which start on " + observed.from() + ".",
                        (counted
                                        ? "The amounts count, but the time before that day is not taken as observed. "
                                        : "The window leaves them out, though they may belong in it. ")
                                + cure));
            }
        }
        DateRange late = window.observation().lateStrays();
        long after = window.observation().claimsIn(late);
        if (after > 0) {
            found.accept(new Finding(
                    DoubtCode.STRAY_DATE,
                    "late " + observed.to(),
                    dated(window.someIn(late, Naming.MOST_NAMED), after) + " long after the others, which end on "
                            + observed.to() + ".",
                    "The amounts count, but the time after that day is not taken as observed. Correct any date that is wrong,"
                            + " or load the claims in between. If there were none, set accept_doubts: [stray_date]."));
        }
    }

    private static String dated(List<Claim> named, long all) {
        return (all == 1 ? "Claim " : "Claims ") + Naming.claims(named, all) + (all == 1 ? " is dated" : " are dated");
    }
}
