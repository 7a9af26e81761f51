package dev.tailwatch.batch.extract;

import dev.tailwatch.claim.Claim;

/** What is known of claims whose ids say nothing: their loss dates and amounts. */
final class DatesAndAmounts {
    private final Fingerprints days = new Fingerprints();
    private final Fingerprints daysAndAmounts = new Fingerprints();

    void add(Claim claim) {
        long day = claim.occurred().date().toEpochDay();
        days.add(day);
        daysAndAmounts.add(Double.doubleToLongBits(claim.amount()) + day * 0x9e3779b97f4a7c15L);
    }

    int size() {
        return days.size();
    }

    /** How many of these have a twin among the others. */
    int repeating(DatesAndAmounts others) {
        return daysAndAmounts.pairsWith(others.daysAndAmounts);
    }

    /** How many of these have a twin among the others, or what could be a revision. */
    int resembling(DatesAndAmounts others) {
        return days.pairsWith(others.days);
    }
}
