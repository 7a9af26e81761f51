package dev.tailwatch.window;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.LossDate;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The claims of one catastrophe in one portfolio, summed into one loss that is dated by the earliest of them. */
public final class EventLoss {
    final ExactSums sum = new ExactSums(1);
    final NavigableMap<LossDate, Long> claimsByDate =
            new TreeMap<>(Comparator.comparingInt(LossDate::day).thenComparing(LossDate::precision));

    public void add(LossDate occurred, double amount) {
        update(occurred, amount, 1);
    }

    void update(LossDate occurred, double amount, int sign) {
        sum.add(0, amount, sign);
        claimsByDate.merge(occurred, (long) sign, (a, b) -> a + b == 0 ? null : a + b);
    }

    /** The event as one loss, or null once it has no claims. */
    public @Nullable Claim asLoss(String portfolio, String eventId) {
        if (claimsByDate.isEmpty()) {
            return null;
        }
        double amount = Math.min(sum.value(0), ClaimLimits.MAX_AMOUNT);
        return new Claim(ClaimId.of(eventId), portfolio, claimsByDate.firstKey(), amount, ClaimDetails.NONE);
    }
}
