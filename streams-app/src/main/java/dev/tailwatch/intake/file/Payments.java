package dev.tailwatch.intake.file;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.Text;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sums the rows of each claim, in a file of payments. */
final class Payments {

    /** A claim so far, and the line of its first row. */
    record Sum(long line, ClaimUpdate update) {}

    private record Transaction(ClaimId claim, String id) {}

    private final Map<ClaimId, Sum> sums = new LinkedHashMap<>();
    private final Set<Transaction> transactions = new HashSet<>();
    private long added;
    private long repeats;
    private long redated;

    /** The sum of two amounts as they were written, so that 0.1 and 0.2 make 0.3. */
    static double add(double a, double b) {
        return a == 0 || b == 0 || !Double.isFinite(a + b)
                ? a + b
                : BigDecimal.valueOf(a).add(BigDecimal.valueOf(b)).doubleValue();
    }

    void add(long line, ClaimUpdate payment, String transactionId) {
        Transaction transaction = new Transaction(payment.id(), transactionId);
        if (transactions.contains(transaction) && payment.claim() != null) {
            repeats++;
            return;
        }
        Sum sum = sums.get(payment.id());
        sums.put(payment.id(), sum == null ? new Sum(line, payment) : new Sum(sum.line, plus(sum.update, payment)));
        added++;
        if (!transactionId.isEmpty()) {
            transactions.add(transaction);
        }
    }

    private ClaimUpdate plus(ClaimUpdate sum, ClaimUpdate payment) {
        Long version = sum.version() == null || (payment.version() != null && payment.version() > sum.version())
                ? payment.version()
                : sum.version();
        if (sum.claim() == null || payment.claim() == null) {
            return ClaimUpdate.withdrawal(sum.id(), version);
        }
        Claim a = requireNonNull(sum.claim());
        Claim b = requireNonNull(payment.claim());
        if (!a.portfolio().equals(b.portfolio())
                || !Objects.equals(a.details().currency(), b.details().currency())) {
            throw new InvalidClaimException(
                    "This payment has another portfolio or currency than the earlier ones of claim "
                            + Text.quoted(a.id().id()) + ". Give all its rows the same.");
        }
        if (!a.occurred().equals(b.occurred())) {
            redated++;
        }
        Claim earlier = b.occurred().day() < a.occurred().day() ? b : a;
        return ClaimUpdate.of(
                new Claim(
                        a.id(),
                        a.portfolio(),
                        earlier.occurred(),
                        add(a.amount(), b.amount()),
                        plus(a.details(), b.details())),
                version);
    }

    private static ClaimDetails plus(ClaimDetails a, ClaimDetails b) {
        Map<String, Double> components = new HashMap<>(a.components());
        b.components().forEach((name, amount) -> components.merge(name, amount, Payments::add));
        return new ClaimDetails(
                either(a.reportedAt(), b.reportedAt()),
                a.currency(),
                either(b.eventId(), a.eventId()),
                either(b.limit(), a.limit()),
                either(b.truncationBound(), a.truncationBound()),
                components);
    }

    private static <T> @Nullable T either(@Nullable T preferred, @Nullable T other) {
        return preferred != null ? preferred : other;
    }

    Collection<Sum> sums() {
        return sums.values();
    }

    void addNotes(List<String> notes) {
        if (added > 0) {
            notes.add("Summed " + Text.count(added, "payment") + " into " + Text.count(sums.size(), "claim") + ".");
        }
        if (repeats > 0) {
            notes.add("Ignored " + Text.count(repeats, "row") + " with a transaction id seen before.");
        }
        if (redated > 0) {
            notes.add("The loss date differs within a claim on " + Text.count(redated, "row")
                    + "; the earliest was taken.");
        }
    }
}
