package dev.tailwatch.intake.file;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.Payments;
import dev.tailwatch.claim.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of each claim in a file of payments, to give one total for each. */
final class PaymentRows {
    /** A claim's total, the line of its first row, and how many rows it adds up. */
    record Sum(long line, ClaimUpdate update, long rows) {}

    /** One claim's payments by transaction id. Those with none are kept as one sum. */
    private static final class Account {
        final long line;
        long rows;
        final Map<String, ClaimUpdate> payments = new HashMap<>(4);

        @Nullable
        Claim first;

        Account(long line) {
            this.line = line;
        }
    }

    private final Map<ClaimId, Account> accounts = new LinkedHashMap<>();
    private long added;
    private long repeats;
    private long corrections;
    private long redated;

    void add(long line, ClaimUpdate payment, RowCounts counts) {
        Account account = accounts.computeIfAbsent(payment.id(), id -> new Account(line));
        compareWithFirst(account, payment);
        String transaction = payment.transaction();
        ClaimUpdate current = account.payments.get(transaction);
        if (current == null || payment.transactionId() == null) {
            account.payments.put(
                    transaction, current == null ? payment : total(payment.id(), List.of(current, payment)));
            added++;
            account.rows++;
            return;
        }
        ClaimUpdate winner = payment.superseding(current);
        counts.replaced(RowCounts.amountOf(winner == null ? payment : current));
        if (winner == null) {
            repeats++;
        } else {
            account.payments.put(transaction, winner);
            corrections++;
        }
    }

    /** With no transaction id to say otherwise, a row in another portfolio is more likely another claim than a move. */
    private void compareWithFirst(Account account, ClaimUpdate payment) {
        Claim first = account.first;
        Claim paid = payment.claim();
        if (first == null || paid == null) {
            account.first = first == null ? paid : first;
            return;
        }
        if (!Objects.equals(first.details().currency(), paid.details().currency())
                || (payment.transactionId() == null && !first.portfolio().equals(paid.portfolio()))) {
            throw new InvalidClaimException(
                    "This payment has another portfolio or currency than the earlier ones of claim "
                            + Text.quoted(paid.id().id()) + ". Give all its rows the same.");
        }
        redated += first.occurred().equals(paid.occurred()) ? 0 : 1;
    }

    private static ClaimUpdate total(ClaimId id, Collection<ClaimUpdate> payments) {
        Long highest = null;
        for (ClaimUpdate payment : payments) {
            Long version = payment.version();
            highest = version != null && (highest == null || version > highest) ? version : highest;
        }
        return new ClaimUpdate(id, highest, Payments.sum(payments));
    }

    List<Sum> sums() {
        return accounts.entrySet().stream()
                .map(account -> new Sum(
                        account.getValue().line,
                        total(account.getKey(), account.getValue().payments.values()),
                        account.getValue().rows))
                .toList();
    }

    void addNotes(List<String> notes) {
        if (added > 0) {
            notes.add("Summed " + Text.count(added, "payment") + " into " + Text.count(accounts.size(), "claim") + ".");
        }
        if (repeats > 0) {
            notes.add("Ignored " + Text.count(repeats, "row") + " with a transaction id seen before.");
        }
        if (corrections > 0) {
            notes.add("Warning: " + Text.count(corrections, "row") + " corrected or withdrew a payment with the same"
                    + " transaction id. If they are payments of their own, give --column transaction_id=");
        }
        if (redated > 0) {
            notes.add("The loss date differs within a claim on " + Text.count(redated, "row")
                    + "; the earliest was taken.");
        }
    }
}
