package dev.tailwatch.ledger;

import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import org.apache.kafka.common.utils.Bytes;

/**
 * The keys that the ledgers of this process may hold, in a Bloom filter of 14 MB. Past 15 million keys it rules out
 * fewer and fewer, which costs time but never a wrong answer.
 */
public final class SeenKeys {
    private final BloomFilter<byte[]> filter = BloomFilter.create(Funnels.byteArrayFunnel(), 15_000_000, 0.03);

    void add(Bytes key) {
        filter.put(key.get());
    }

    boolean mayHold(Bytes key) {
        return filter.mightContain(key.get());
    }
}
