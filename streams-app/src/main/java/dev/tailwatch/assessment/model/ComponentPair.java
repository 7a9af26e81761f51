package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.dependence.RankedPairs;
import dev.tailwatch.math.dependence.TailDependence;
import java.util.List;

/** Two components, on the claims where both are positive. Nothing is read or ranked until it is asked for. */
public final class ComponentPair {
    private final String first;
    private final String second;
    private final Memo<List<Claim>> claims;
    private final Memo<RankedPairs> ranks;
    private final Memo<TailDependence> tail;

    public ComponentPair(String first, String second, List<Claim> all) {
        this.first = first;
        this.second = second;
        claims = new Memo<>(() -> all.stream()
                .filter(claim -> amount(claim, first) > 0 && amount(claim, second) > 0)
                .toList());
        ranks = new Memo<>(() -> RankedPairs.of(amounts(first), amounts(second)));
        tail = new Memo<>(() -> ranks.get().tail());
    }

    public String first() {
        return first;
    }

    public String second() {
        return second;
    }

    /** As it stands in a measure's name. */
    public String name() {
        return first + "_" + second;
    }

    public double[] amounts(String component) {
        return claims.get().stream()
                .mapToDouble(claim -> amount(claim, component))
                .toArray();
    }

    public RankedPairs ranks() {
        return ranks.get();
    }

    public TailDependence tail() {
        return tail.get();
    }

    /** The coefficient of tail dependence, or the reason why the pair has none. */
    public Measure eta() {
        return Measure.orReason(() -> Measure.of(tail().eta(Confidence.NINETY_FIVE)));
    }

    private static double amount(Claim claim, String component) {
        return claim.details().components().getOrDefault(component, 0.0);
    }
}
