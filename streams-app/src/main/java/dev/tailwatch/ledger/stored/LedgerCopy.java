package dev.tailwatch.ledger.stored;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.wire.disk.Scratch;
import dev.tailwatch.wire.stored.LedgerKeys;
import dev.tailwatch.wire.stored.StoredEntries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** Entries of the ledger in a temporary folder, so that any number of them takes little memory. For one thread. */
public final class LedgerCopy implements HeldClaims, AutoCloseable {
    private static final long BUFFER_BYTES = 16 << 20;
    private static final int FILTER_BITS = 1 << 24;

    private final Path folder;
    private final Options options;
    private final WriteOptions unlogged;
    private final RocksDB entries;
    /** Hashes of the keys that were put. Copying one portfolio would otherwise cost a delete for every other claim. */
    private final BitSet everPut = new BitSet(FILTER_BITS);

    private boolean hasPayments;

    private interface Access<T> {
        T run() throws RocksDBException, IOException;
    }

    /** An empty copy. */
    public LedgerCopy() {
        RocksDB.loadLibrary();
        folder = onDisk(() -> Files.createTempDirectory(Scratch.folder(), "ledger-"));
        options = new Options()
                .setCreateIfMissing(true)
                .setWriteBufferSize(BUFFER_BYTES)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setAvoidFlushDuringShutdown(true);
        unlogged = new WriteOptions().setDisableWAL(true);
        entries = onDisk(() -> RocksDB.open(options, folder.toString()));
    }

    void put(byte[] key, byte[] entry) {
        hasPayments |= LedgerKeys.isOfPayment(key);
        everPut.set(bit(key));
        try {
            entries.put(unlogged, key, entry);
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    void remove(byte[] key) {
        try {
            if (everPut.get(bit(key))) {
                entries.delete(unlogged, key);
            }
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private static int bit(byte[] key) {
        return (int) ClaimId.hash(key) & (FILTER_BITS - 1);
    }

    /** In order of source and id, each claim before its payments. */
    public void forEach(Consumer<LedgerEntry> visitor) {
        try (RocksIterator each = entries.newIterator()) {
            for (each.seekToFirst(); each.isValid(); each.next()) {
                visitor.accept(LedgerKeys.entry(each.key(), each.value()));
            }
            each.status();
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    /** In order of source and id. */
    @Override
    public void forEachClaim(BiConsumer<Claim, @Nullable Long> visitor) {
        forEach(entry -> {
            Claim claim = entry.standing();
            if (claim != null && entry.update().transactionId() == null) {
                visitor.accept(claim, entry.update().version());
            }
        });
    }

    @Override
    public @Nullable ClaimUpdate counterpart(ClaimUpdate update) {
        ClaimId id = update.id();
        String transaction = firstParts(id, 1).isEmpty() ? null : update.transaction();
        try {
            byte[] stored = entries.get(LedgerKeys.of(id, transaction));
            return stored == null ? null : StoredEntries.entry(id, stored).update();
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public List<ClaimUpdate> parts(ClaimId id) {
        return firstParts(id, Integer.MAX_VALUE);
    }

    private List<ClaimUpdate> firstParts(ClaimId id, int most) {
        if (!hasPayments) {
            return List.of();
        }
        byte[] prefix = LedgerKeys.of(id, ClaimUpdate.WHOLE_CLAIM);
        List<ClaimUpdate> parts = new ArrayList<>();
        try (RocksIterator each = entries.newIterator()) {
            for (each.seek(prefix);
                    parts.size() < most
                            && each.isValid()
                            && Arrays.equals(Arrays.copyOf(each.key(), prefix.length), prefix);
                    each.next()) {
                parts.add(StoredEntries.entry(id, each.value()).update());
            }
            each.status();
            return parts;
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public void forEachPayment(Consumer<ClaimUpdate> visitor) {
        if (hasPayments) {
            forEach(entry -> {
                if (entry.update().isPayment()) {
                    visitor.accept(entry.update());
                }
            });
        }
    }

    public boolean isEmpty() {
        try (RocksIterator first = entries.newIterator()) {
            first.seekToFirst();
            first.status();
            return !first.isValid();
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private static <T> T onDisk(Access<T> access) {
        try {
            return access.run();
        } catch (RocksDBException | IOException e) {
            throw failure(e);
        }
    }

    private static IllegalStateException failure(Exception cause) {
        return new IllegalStateException(Scratch.advice("Cannot keep a copy of the claims in", cause), cause);
    }

    @Override
    public void close() {
        entries.close();
        unlogged.close();
        options.close();
        try {
            Utils.delete(folder.toFile());
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
