package dev.tailwatch.claim;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The optional fields of a claim. */
public record ClaimDetails(
        @Nullable LocalDate reportedAt,
        @Nullable String currency,
        @Nullable String eventId,
        @Nullable Double limit,
        @Nullable Double truncationBound,
        Map<String, Double> components) {

    /** Taken for a code, one of these would sum every ordinary claim into one catastrophe. */
    private static final Set<String> NO_EVENT = Set.of("-", "na", "n/a", "no", "none", "null", "false");

    public static final ClaimDetails NONE = new ClaimDetails(null, null, null, null, null, Map.of());

    public ClaimDetails {
        if (reportedAt != null && (reportedAt.getYear() < 1 || reportedAt.getYear() > 9999)) {
            throw new InvalidClaimException("reported_at is " + reportedAt + ". Check the date format.");
        }
        if (currency != null && (currency.length() != 3 || !currency.chars().allMatch(c -> c >= 'A' && c <= 'Z'))) {
            throw new InvalidClaimException("currency is not an ISO code. Send three capitals, such as EUR.");
        }
        if (eventId != null && NO_EVENT.contains(eventId.toLowerCase(Locale.ROOT))) {
            eventId = null;
        }
        if (eventId != null) {
            ClaimLimits.checkName("event_id", eventId);
        }
        checkBound("limit", limit);
        checkBound("truncation_bound", truncationBound);
        if (components.size() > ClaimLimits.MAX_COMPONENTS) {
            throw new InvalidClaimException("The claim has %d components and the limit is %d. Merge the small ones."
                    .formatted(components.size(), ClaimLimits.MAX_COMPONENTS));
        }
        components.forEach((name, amount) -> {
            ClaimLimits.checkName("A component's name", name);
            ClaimLimits.checkAmount("A component", amount);
        });
        components = components.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(components));
    }

    private static void checkBound(String field, @Nullable Double bound) {
        if (bound != null) {
            ClaimLimits.checkAmount(field, bound);
            if (bound <= 0) {
                throw new InvalidClaimException(field + " is " + bound + ". Send a positive amount or leave it out.");
            }
        }
    }
}
