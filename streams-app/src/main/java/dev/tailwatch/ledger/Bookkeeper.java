package dev.tailwatch.ledger;

import dev.tailwatch.claim.Arrival;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.LiveSettings;
import java.time.Duration;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Enters updates in the ledger: keeps the winning version, and says what each portfolio must take out and put in. */
final class Bookkeeper {
    private static final Logger LOG = LoggerFactory.getLogger(Bookkeeper.class);
    private static final Duration WARN_EVERY = Duration.ofMinutes(1);

    /** Hears of a change within one portfolio. At least one of the two is a claim. */
    interface Changes {
        void accept(@Nullable Claim before, @Nullable Claim after);
    }

    /** What an update did: more than repeat or be stale, replace the content of an entry, change a claim's portfolio. */
    record Effect(boolean applied, boolean revised, boolean moved) {}

    private final Ledger ledger;
    private final LiveSettings settings;
    private final LongSupplier clock;
    private final Changes changes;
    private final @Nullable String baseCurrency;
    private long overruled;
    private long warnedAt;

    Bookkeeper(Ledger ledger, LiveSettings settings, LongSupplier clock, Changes changes) {
        this.ledger = ledger;
        this.settings = settings;
        this.clock = clock;
        this.changes = changes;
        baseCurrency = settings.file().baseCurrency();
    }

    Effect enter(LedgerEntry entry) {
        ClaimUpdate update = entry.update();
        LedgerEntry held = ledger.get(update.id(), update.transactionId());
        LedgerEntry.Outcome outcome = held == null ? new LedgerEntry.Outcome(entry, true) : decide(entry, held);
        LedgerEntry kept = outcome.kept();
        Claim before = held == null ? null : held.standing();
        Claim after = kept.standing();
        // A new version number on the same content loses nothing.
        boolean revised = before != null && after != null && !after.equals(before);
        if (update.transactionId() == null && outcome.applied()) {
            return new Effect(true, revised, replace(before, kept));
        }
        ledger.put(kept, held);
        return new Effect(
                outcome.applied(), revised, update.transactionId() != null && addUp(entry, outcome.applied()));
    }

    private LedgerEntry.Outcome decide(LedgerEntry entry, LedgerEntry held) {
        if (converts(entry, held)) {
            return new LedgerEntry.Outcome(entry, true);
        }
        Arrival.Order order = entry.arrival().comparedTo(held.arrival());
        if (order == Arrival.Order.SAID_TO_BE_EARLIER
                && entry.update().version() == null
                && entry.update().superseding(held.update()) != null) {
            warnOfOverruled(entry.update().id());
        }
        return entry.over(held, order);
    }

    /** The same version, sent again since the base currency was set. As a tie, it would lose to the larger amount. */
    private boolean converts(LedgerEntry entry, LedgerEntry held) {
        Claim sent = entry.update().claim();
        Claim stored = held.update().claim();
        return baseCurrency != null
                && sent != null
                && stored != null
                && !held.versionInherited()
                && entry.update().version() != null
                && Objects.equals(entry.update().version(), held.update().version())
                && baseCurrency.equals(sent.details().currency())
                && stored.details().currency() != null
                && !baseCurrency.equals(stored.details().currency());
    }

    private void warnOfOverruled(ClaimId id) {
        overruled++;
        long now = clock.getAsLong();
        if (now - warnedAt >= WARN_EVERY.toMillis()) {
            warnedAt = now;
            LOG.warn(
                    "An update of claim {} has no version, and was ignored because its producer's timestamp puts it before one"
                            + " from another partition ({} so far in this task). If that clock may be wrong, send versions, or set"
                            + " message.timestamp.type=LogAppendTime on the claims topic, and send the update again.",
                    Text.quoted(id.id()),
                    overruled);
        }
    }

    /** Brings a claim's total up to date after one of its payments. True if the claim changed portfolio. */
    boolean addUp(LedgerEntry payment, boolean applied) {
        ClaimId id = payment.update().id();
        LedgerEntry total = ledger.get(id, null);
        Claim before = total == null ? null : total.standing();
        Claim sum = ledger.sumOfPayments(id);
        // Even an ignored payment may pass on its version, or bring back a claim under a longer retention.
        if (!applied && total != null && Objects.equals(before, sum)) {
            return false;
        }
        return replace(
                before, new LedgerEntry(new ClaimUpdate(id, null, sum), payment.arrival(), payment.receivedDay()));
    }

    /** Stores a claim's new state, and tells its portfolio. True if it changed portfolio. */
    boolean replace(@Nullable Claim before, LedgerEntry entry) {
        Claim claim = entry.standing();
        LedgerEntry kept = claim != null && isExpired(claim) ? entry.asExpired() : entry;
        ledger.put(kept, null);
        Claim after = kept.standing();
        boolean moved = before != null && after != null && !before.portfolio().equals(after.portfolio());
        if (moved) {
            tell(before, null);
            tell(null, after);
        } else {
            tell(before, after);
        }
        return moved;
    }

    boolean isExpired(Claim claim) {
        return !Retention.of(settings.of(claim.portfolio()), Days.of(clock.getAsLong()))
                .keeps(claim.occurred());
    }

    void tell(@Nullable Claim before, @Nullable Claim after) {
        if (before != null || after != null) {
            changes.accept(before, after);
        }
    }
}
