package dev.tailwatch.claim;

import java.util.Comparator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which of a claim's payments is later, and so has the last word on its details, in a file as in the ledger. */
public final class PaymentOrder {
    private PaymentOrder() {}

    /** By version, then by transaction id. A shorter id comes first, so that 9 precedes 10. */
    public static <T> Comparator<T> latestLast(Function<T, @Nullable Long> version, Function<T, String> transactionId) {
        Comparator<T> byVersion = Comparator.comparingLong(payment -> {
            Long known = version.apply(payment);
            return known == null ? Long.MIN_VALUE : known;
        });
        return byVersion
                .thenComparingInt(payment -> transactionId.apply(payment).length())
                .thenComparing(transactionId);
    }
}
