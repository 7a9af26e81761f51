package dev.tailwatch.ledger;

import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.jspecify.annotations.Nullable;

/** A ledger's store that counts the values that are read and written. */
final class CountingStore extends InMemoryKeyValueStore {
    int reads;
    int writes;
    int longestRecord;

    CountingStore() {
        super("ledger");
    }

    @Override
    public synchronized byte @Nullable [] get(Bytes key) {
        reads++;
        return super.get(key);
    }

    @Override
    public synchronized void put(Bytes key, byte @Nullable [] value) {
        writes++;
        longestRecord = Math.max(longestRecord, key.get().length + (value == null ? 0 : value.length));
        super.put(key, value);
    }

    @Override
    public synchronized KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
        reads++;
        return super.range(from, to);
    }

    @Override
    public synchronized <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(
            P prefix, S serializer) {
        super.prefixScan(prefix, serializer).forEachRemaining(found -> reads++);
        return super.prefixScan(prefix, serializer);
    }
}
