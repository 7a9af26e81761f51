package dev.tailwatch.pipeline;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Makes all the stores of the process share one allowance of memory outside the heap, indexes and memtables included. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
    static final String BYTES = "tailwatch.rocksdb.bytes";

    private static final Map<Long, Allowance> ALLOWANCES = new ConcurrentHashMap<>();

    private record Allowance(Cache cache, WriteBufferManager memtables) {

        static Allowance of(long bytes) {
            Cache cache = new LRUCache(bytes, -1, false, 0.3);
            return new Allowance(cache, new WriteBufferManager(bytes / 2, cache));
        }
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> config) {
        long bytes = Long.parseLong(String.valueOf(config.get(BYTES)));
        Allowance allowance = ALLOWANCES.computeIfAbsent(bytes, Allowance::of);
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(allowance.cache)
                .setCacheIndexAndFilterBlocks(true)
                .setCacheIndexAndFilterBlocksWithHighPriority(true)
                // Whole filters of large files would be read back in one piece after every eviction.
                .setIndexType(IndexType.kTwoLevelIndexSearch)
                .setPartitionFilters(true)
                .setPinTopLevelIndexAndFilter(true);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(allowance.memtables);
        options.setWriteBufferSize(bytes / 32);
        // Most reads are for a key that is not in the memtable, which its filter answers without a search.
        options.setMemtablePrefixBloomSizeRatio(0.02);
        options.setMemtableWholeKeyFiltering(true);
        options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }

    @Override
    public void close(String store, Options options) {
        // The allowance outlives any one store.
    }
}
