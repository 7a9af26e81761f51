package dev.tailwatch.assessment.model;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.ruin.RuinEstimates;
import java.util.HashMap;
import java.util.Map;

/** The chance that what the insurer pays uses up its surplus. */
public final class Ruin {
    private final PaidLosses paid;
    private final Surplus surplus;
    private final Map<Confidence, Estimate> oneYear = new HashMap<>();

    public Ruin(PaidLosses paid, Surplus surplus) {
        this.paid = paid;
        this.surplus = surplus;
    }

    public RuinEstimates estimates(Confidence confidence) {
        double premium = surplus.premium();
        return new RuinEstimates(paid.region(confidence), premium);
    }

    /** Certain if the surplus is already used up. */
    public Estimate withinAYear(Confidence confidence) {
        return oneYear.computeIfAbsent(
                confidence,
                at -> surplus.current() > 0 ? estimates(at).ruinWithin(1, surplus.current()) : Estimate.exact(1));
    }
}
