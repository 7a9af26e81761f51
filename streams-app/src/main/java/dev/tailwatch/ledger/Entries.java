package dev.tailwatch.ledger;

import java.util.function.Consumer;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One task's ledger store. Most claims are new, and RocksDB is slow to say so, so a filter answers for it. The filter
 * is trusted only once it has been shown every key that the store held when the task started.
 */
final class Entries {
    static final int KEYS_A_STEP = 5_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final SeenKeys seen;
    private boolean allSeen;
    private @Nullable Bytes resumeAt;

    Entries(KeyValueStore<Bytes, byte[]> store, SeenKeys seen) {
        this.store = store;
        this.seen = seen;
        learnMoreKeys();
    }

    /** A step at a time, so that a large ledger delays neither a start nor a commit. */
    void learnMoreKeys() {
        if (allSeen) {
            return;
        }
        resumeAt = walk(resumeAt, KEYS_A_STEP, entry -> seen.add(entry.key));
        allSeen = resumeAt == null;
    }

    byte @Nullable [] get(Bytes key) {
        return allSeen && !seen.mayHold(key) ? null : store.get(key);
    }

    void put(Bytes key, byte[] entry) {
        seen.add(key);
        store.put(key, entry);
    }

    void remove(Bytes key) {
        // Putting null deletes without first reading the old value, as delete() would.
        store.put(key, null);
    }

    /**
     * Visits at most so many entries in key order, from the start if {@code first} is null.
     *
     * @return the key to carry on from, or null at the end
     */
    @Nullable
    Bytes walk(@Nullable Bytes first, int most, Consumer<KeyValue<Bytes, byte[]>> visitor) {
        try (KeyValueIterator<Bytes, byte[]> rest = store.range(first, null)) {
            for (int visited = 0; visited < most && rest.hasNext(); visited++) {
                visitor.accept(rest.next());
            }
            return rest.hasNext() ? rest.next().key : null;
        }
    }

    KeyValueIterator<Bytes, byte[]> startingWith(Bytes prefix) {
        return store.prefixScan(prefix, new BytesSerializer());
    }
}
