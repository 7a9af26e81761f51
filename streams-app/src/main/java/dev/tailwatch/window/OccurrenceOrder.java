package dev.tailwatch.window;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.LossDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Places large claims among all the claims of a window, in order of occurrence.
 *
 * <p>Within one date the order is unknown, so each large claim draws one of that date's places, without replacement,
 * by a hash of its identity. That needs the date's count but none of its small claims.
 */
final class OccurrenceOrder {
    private OccurrenceOrder() {}

    static long[] positions(List<Claim> large, DailyCounts days) {
        long[] positions = new long[large.size()];
        Map<Integer, List<Integer>> byDay = new HashMap<>();
        long[] hashes = new long[large.size()];
        for (int i = 0; i < large.size(); i++) {
            LossDate occurred = large.get(i).occurred();
            if (occurred.precision() == LossDate.Precision.NONE) {
                positions[i] = occurred.day();
            } else {
                hashes[i] = large.get(i).id().hash();
                byDay.computeIfAbsent(occurred.day(), day -> new ArrayList<>()).add(i);
            }
        }
        byDay.forEach((day, claims) -> {
            long before = days.before(day);
            long places = days.before(day + 1L) - before;
            // Sorted on the low half of the hash and placed by the high half, so the two are independent.
            claims.sort(Comparator.comparingInt(i -> (int) hashes[i]));
            Map<Long, Long> swapped = new HashMap<>();
            long taken = 0;
            for (int i : claims) {
                long drawn = taken + (hashes[i] >>> 32) % (places - taken);
                positions[i] = before + swapped.getOrDefault(drawn, drawn);
                swapped.put(drawn, swapped.getOrDefault(taken, taken));
                taken++;
            }
        });
        return positions;
    }
}
