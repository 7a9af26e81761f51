package dev.tailwatch.book;

import dev.tailwatch.claim.ClaimChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/** The books of one task's portfolios, in a changelogged store: every claim in order of amount, and the panes. */
public final class BookStore {
    public static final String NAME = "books";

    private final KeyValueStore<Bytes, byte[]> store;
    private final OpenPanes panes;
    private final SnapshotMemory snapshotMemory;
    private final Map<String, List<FrozenClaims>> snapshots = new HashMap<>();

    public BookStore(KeyValueStore<Bytes, byte[]> store, PaneMemory memory, SnapshotMemory snapshotMemory, long now) {
        this.store = store;
        this.snapshotMemory = snapshotMemory;
        panes = new OpenPanes(store, memory, now);
    }

    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(NAME), Serdes.Bytes(), Serdes.ByteArray());
    }

    public void apply(ClaimChange change) {
        ClaimFiling filing = filing(change.claim().portfolio());
        filing.update(change.before(), false);
        filing.update(change.after(), true);
    }

    private ClaimFiling filing(String portfolio) {
        return new ClaimFiling(portfolio, store, panes, snapshots.getOrDefault(portfolio, List.of()));
    }

    /**
     * A portfolio's book as it is now, at a cost in the number of its panes. Those left stale by a crash or an
     * upgrade are rebuilt first.
     *
     * @return null if time ran out while rebuilding; the next call carries on
     */
    public @Nullable BookSnapshot snapshot(String portfolio, BooleanSupplier timeLeft) {
        BookKeys keys = new BookKeys(portfolio);
        List<KeyValue<Bytes, byte[]>> stored = storedPanes(keys);
        List<PaneKey> unsorted = stored.stream()
                .filter(entry -> StoredPanes.isStale(entry.value) && panes.get(entry.key) == null)
                .map(entry -> keys.paneIn(entry.key))
                .filter(key -> key.series() == PaneKey.Series.MEMBERS)
                .toList();
        for (PaneKey key : unsorted) {
            if (!filing(portfolio).refileStormsOfFormat1(key, timeLeft)) {
                return null;
            }
            panes.write(keys.pane(key), rebuild(keys, key));
            if (!timeLeft.getAsBoolean()) {
                return null;
            }
        }
        stored = unsorted.isEmpty() ? stored : storedPanes(keys);
        NavigableMap<PaneKey, Pane> copies = new TreeMap<>();
        Map<PaneKey, byte[]> undecoded = new HashMap<>();
        for (KeyValue<Bytes, byte[]> entry : stored) {
            PaneKey key = keys.paneIn(entry.key);
            Pane pane = panes.get(entry.key);
            if (pane == null && StoredPanes.isStale(entry.value)) {
                pane = rebuild(keys, key);
                panes.write(entry.key, pane);
                if (!timeLeft.getAsBoolean()) {
                    return null;
                }
            }
            if (pane == null) {
                undecoded.put(key, entry.value);
            } else if (pane.stored() > 0) {
                copies.put(key, pane.copy());
            }
        }
        FrozenClaims claims = new FrozenClaims(portfolio, innermost(store), snapshotMemory);
        snapshots.computeIfAbsent(portfolio, any -> new ArrayList<>()).add(claims);
        return new BookSnapshot(portfolio, copies, undecoded, claims);
    }

    /**
     * RocksDB's own store is safe to read from any thread, and shows the open transaction's writes. The layers around it
     * read the stream thread's current record, even in the view that {@code readOnly} gives. None of them may be a cache, which would hide writes.
     */
    @SuppressWarnings("unchecked") // Bytes to bytes in every layer.
    private static KeyValueStore<Bytes, byte[]> innermost(StateStore store) {
        return store instanceof WrappedStateStore<?, ?, ?> layer
                ? innermost(layer.wrapped())
                : (KeyValueStore<Bytes, byte[]>) store;
    }

    private List<KeyValue<Bytes, byte[]>> storedPanes(BookKeys keys) {
        List<KeyValue<Bytes, byte[]>> stored = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> range = store.range(keys.firstPane(), keys.pastPanes())) {
            range.forEachRemaining(stored::add);
        }
        return stored;
    }

    private Pane rebuild(BookKeys keys, PaneKey key) {
        Pane pane = new Pane();
        try (KeyValueIterator<Bytes, byte[]> claims = store.range(keys.firstClaim(key), keys.pastClaims(key))) {
            claims.forEachRemaining(entry -> pane.add(keys.claimAt(entry.key, entry.value)));
        }
        return pane;
    }

    /** Stores some of the panes that no claim has touched for a while, and forgets the snapshots that are closed. */
    public void tidy(long now) {
        panes.writeBackIdle(now);
        snapshots.values().forEach(open -> open.removeIf(FrozenClaims::isExpired));
        snapshots.values().removeIf(List::isEmpty);
    }

    /** No snapshot reads the store after this returns. */
    public void close() {
        snapshots.values().forEach(open -> open.forEach(FrozenClaims::close));
        panes.close();
    }
}
