package dev.tailwatch.book;

import com.google.common.primitives.Longs;
import dev.tailwatch.book.PaneKey.Series;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.wire.stored.StoredClaims;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Files one portfolio's claims in their panes, and keeps the sums of its events. When an event becomes a storm or
 * ceases to be one, its few claims change series.
 */
final class ClaimFiling {
    private static final int MOVES_BETWEEN_CHECKS = 1_000;

    private final String portfolio;
    private final BookKeys keys;
    private final KeyValueStore<Bytes, byte[]> store;
    private final OpenPanes panes;
    private final List<FrozenClaims> snapshots;

    ClaimFiling(String portfolio, KeyValueStore<Bytes, byte[]> store, OpenPanes panes, List<FrozenClaims> snapshots) {
        this.portfolio = portfolio;
        this.store = store;
        this.panes = panes;
        this.snapshots = snapshots;
        keys = new BookKeys(portfolio);
    }

    void update(@Nullable Claim claim, boolean add) {
        if (claim == null) {
            return;
        }
        String eventId = claim.details().eventId();
        if (eventId == null || claim.isNil()) {
            file(Series.LONE, claim, add);
            return;
        }
        EventLoss event = event(eventId);
        Series was = event.seriesOfClaims();
        Bytes member = keys.member(eventId, claim);
        file(event.seriesOfSum(), event.asLoss(portfolio, eventId), false);
        if (add) {
            file(was, claim, true);
            store.put(member, amountOf(claim));
            event.add(claim.occurred(), claim.amount());
        } else {
            file(hasAmount(store.get(member)) ? was : Series.MEMBERS, claim, false);
            store.put(member, null);
            event.remove(claim.occurred(), claim.amount(), () -> earliestMember(eventId));
        }
        file(event.seriesOfSum(), event.asLoss(portfolio, eventId), true);
        store.put(keys.event(eventId), StoredPanes.write(event));
        if (event.seriesOfClaims() != was) {
            moveMembers(eventId, was, event.seriesOfClaims());
        }
    }

    /**
     * Format 1 knew no storms: it filed the claims of every event as {@code MEMBERS}, and kept no amount with a member.
     * This files one pane of them again. Claims may change between calls.
     *
     * @return false if time ran out; the next call carries on
     */
    boolean refileStormsOfFormat1(PaneKey pane, BooleanSupplier timeLeft) {
        int moves = 0;
        try (KeyValueIterator<Bytes, byte[]> claims = store.range(keys.firstClaim(pane), keys.pastClaims(pane))) {
            while (claims.hasNext()) {
                KeyValue<Bytes, byte[]> entry = claims.next();
                Claim claim = keys.claimAt(entry.key, entry.value);
                String eventId = Objects.requireNonNull(claim.details().eventId());
                Bytes member = keys.member(eventId, claim);
                if (!hasAmount(store.get(member))) {
                    move(claim, Series.MEMBERS, event(eventId).seriesOfClaims());
                    store.put(member, amountOf(claim));
                    if (++moves % MOVES_BETWEEN_CHECKS == 0 && !timeLeft.getAsBoolean()) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** An event of format 1 has no count. It gets one here, and its sum moves if it is a storm. */
    private EventLoss event(String eventId) {
        EventLoss event = StoredPanes.event(store.get(keys.event(eventId)));
        Claim loss = event.claims == 0 ? event.asLoss(portfolio, eventId) : null;
        if (loss != null) {
            try (KeyValueIterator<Bytes, byte[]> members = members(eventId)) {
                members.forEachRemaining(member -> event.claims++);
            }
            move(loss, Series.EVENTS, event.seriesOfSum());
            store.put(keys.event(eventId), StoredPanes.write(event));
        }
        return event;
    }

    private void moveMembers(String eventId, Series from, Series to) {
        List<Claim> moving = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> members = members(eventId)) {
            members.forEachRemaining(member -> {
                if (hasAmount(member.value)) {
                    ClaimId id = keys.identityIn(eventId, member.key);
                    PaneKey pane = PaneKey.of(keys.dateIn(eventId, member.key), from);
                    Bytes key =
                            keys.claim(pane, id, ByteBuffer.wrap(member.value).getDouble());
                    moving.add(keys.claimAt(key, store.get(key)));
                }
            });
        }
        moving.forEach(claim -> move(claim, from, to));
    }

    private @Nullable LossDate earliestMember(String eventId) {
        try (KeyValueIterator<Bytes, byte[]> members = members(eventId)) {
            return members.hasNext() ? keys.dateIn(eventId, members.next().key) : null;
        }
    }

    private KeyValueIterator<Bytes, byte[]> members(String eventId) {
        return store.range(keys.firstMember(eventId), keys.pastMembers(eventId));
    }

    private void move(Claim claim, Series from, Series to) {
        if (from != to) {
            file(from, claim, false);
            file(to, claim, true);
        }
    }

    private void file(Series series, @Nullable Claim claim, boolean add) {
        if (claim != null) {
            PaneKey pane = PaneKey.of(claim.occurred(), series);
            Bytes key = keys.claim(pane, claim.id(), claim.amount());
            for (FrozenClaims snapshot : snapshots) {
                snapshot.willChange(key, add ? null : bytes(claim));
            }
            // Putting null deletes without first reading the old value, as delete() would.
            store.put(key, add ? bytes(claim) : null);
            panes.update(keys.pane(pane), claim, add);
        }
    }

    private static byte[] bytes(Claim claim) {
        return StoredClaims.CLAIM.write(StoredClaims.store(claim));
    }

    private static byte[] amountOf(Claim member) {
        return Longs.toByteArray(Double.doubleToLongBits(member.amount()));
    }

    private static boolean hasAmount(byte @Nullable [] member) {
        return member != null && member.length == Double.BYTES;
    }
}
