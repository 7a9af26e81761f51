package dev.tailwatch.ledger;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.PaymentAccount;
import dev.tailwatch.wire.stored.LedgerKeys;
import dev.tailwatch.wire.stored.StoredEntries;
import dev.tailwatch.wire.stored.StoredSubtotals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.jspecify.annotations.Nullable;

/**
 * One task's entries, by claim. Each payment has an entry of its own, right after its claim's, so that it can be
 * repeated, corrected or withdrawn as a claim can. The subtotals of a claim's payments are kept in step with them.
 */
final class Ledger {
    private final Entries entries;

    /** Goes through the whole ledger a few keys at a time, so that it holds up no commit. */
    final class Walk {
        private @Nullable Bytes resumeAt;
        private boolean over;

        boolean isOver() {
            return over;
        }

        /**
         * Visits the next entries in key order, so that a claim comes before its payments. It also clears away the
         * subtotals of removed claims, which may be too many to remove with their claim.
         */
        void next(int most, Consumer<LedgerEntry> visitor) {
            List<KeyValue<Bytes, byte[]>> found = new ArrayList<>();
            resumeAt = entries.walk(resumeAt, most, found::add);
            over = resumeAt == null;
            for (KeyValue<Bytes, byte[]> stored : found) {
                byte[] key = stored.key.get();
                if (LedgerKeys.isOfEntry(key)) {
                    visitor.accept(LedgerKeys.entry(key, stored.value));
                } else if (entries.get(openPage(LedgerKeys.claim(key))) == null) {
                    entries.remove(stored.key);
                }
            }
        }
    }

    private final class Account extends PaymentAccount {
        private final ClaimId id;

        Account(ClaimId id) {
            this.id = id;
        }

        @Override
        protected Collection<ClaimUpdate> payments() {
            return paymentsOf(id).stream().map(LedgerEntry::update).toList();
        }

        @Override
        protected @Nullable ClaimUpdate payment(String transaction) {
            LedgerEntry entry = get(id, transaction);
            return entry == null ? null : entry.update();
        }

        @Override
        protected @Nullable Subtotal subtotal(String name) {
            byte[] stored = entries.get(Bytes.wrap(LedgerKeys.ofSubtotal(id, name)));
            return stored == null ? null : StoredSubtotals.read(id, stored);
        }

        @Override
        protected void keep(String name, Subtotal subtotal) {
            entries.put(Bytes.wrap(LedgerKeys.ofSubtotal(id, name)), StoredSubtotals.write(subtotal));
        }
    }

    Ledger(Entries entries) {
        this.entries = entries;
    }

    Walk walk() {
        return new Walk();
    }

    boolean isEmpty() {
        return entries.walk(null, 0, stored -> {}) == null;
    }

    /** The entry of one payment, or with no transaction id that of the claim. */
    @Nullable
    LedgerEntry get(ClaimId id, @Nullable String transactionId) {
        byte[] stored = entries.get(key(id, transactionId));
        return stored == null ? null : StoredEntries.entry(id, stored);
    }

    /** Stores an entry in place of {@code held}, if they differ. */
    void put(LedgerEntry entry, @Nullable LedgerEntry held) {
        if (entry.equals(held)) {
            return;
        }
        ClaimUpdate update = entry.update();
        entries.put(key(update.id(), update.transactionId()), StoredEntries.write(entry));
        if (update.transactionId() != null && (held == null || !update.equals(held.update()))) {
            new Account(update.id()).changed(update.transaction());
        }
    }

    void remove(LedgerEntry entry) {
        ClaimUpdate update = entry.update();
        entries.remove(key(update.id(), update.transactionId()));
        if (update.transactionId() != null) {
            new Account(update.id()).changed(update.transaction());
        } else if (entries.get(openPage(update.id())) != null) {
            entries.remove(openPage(update.id()));
        }
    }

    /** The claim that its payments add up to. */
    @Nullable
    Claim sumOfPayments(ClaimId id) {
        return new Account(id).total();
    }

    List<LedgerEntry> paymentsOf(ClaimId id) {
        List<LedgerEntry> payments = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> stored = entries.startingWith(key(id, ""))) {
            stored.forEachRemaining(payment -> payments.add(StoredEntries.entry(id, payment.value)));
        }
        return payments;
    }

    private static Bytes key(ClaimId id, @Nullable String transactionId) {
        return Bytes.wrap(LedgerKeys.of(id, transactionId));
    }

    private static Bytes openPage(ClaimId id) {
        return Bytes.wrap(LedgerKeys.ofSubtotal(id, PaymentAccount.OPEN_PAGE));
    }
}
