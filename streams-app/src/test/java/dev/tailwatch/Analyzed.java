package dev.tailwatch;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.settings.Settings;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** What {@code analyze} gives for some claims: the other side of the promise that the monitor keeps. */
public final class Analyzed {
    private Analyzed() {}

    public static Map<String, Assessment> of(Collection<Claim> claims, Settings settings, LocalDate today) {
        return ClaimTable.of(claims).study(settings, today, Study::assessment).stream()
                .collect(Collectors.toMap(Assessment::portfolio, assessment -> assessment));
    }

    /** The claims left by versioned events, worked out without the ledger: the highest version of each. */
    public static List<Claim> finalClaims(Collection<ClaimUpdate> events) {
        Map<ClaimId, ClaimUpdate> highest = new HashMap<>();
        events.forEach(event -> highest.merge(event.id(), event, (a, b) -> a.version() > b.version() ? a : b));
        return highest.values().stream()
                .map(ClaimUpdate::claim)
                .filter(Objects::nonNull)
                .toList();
    }
}
