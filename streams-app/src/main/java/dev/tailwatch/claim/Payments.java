package dev.tailwatch.claim;

import java.math.BigDecimal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Adds up the payments of a claim. The sum depends only on which payments there are, never on their order. */
public final class Payments {
    private Payments() {}

    /** The claim that the winning version of each payment adds up to, as {@link PaymentSum#claim} describes it. */
    public static @Nullable Claim sum(Collection<ClaimUpdate> payments) {
        return PaymentSum.of(payments).claim();
    }

    /** The sum of two amounts as they were written, so that 0.1 and 0.2 make 0.3. */
    public static double add(double a, double b) {
        return a == 0 || b == 0 || !Double.isFinite(a + b)
                ? a + b
                : BigDecimal.valueOf(a).add(BigDecimal.valueOf(b)).doubleValue();
    }
}
