package dev.tailwatch.ledger.stored;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.ledger.LedgerProcessor;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Placement;
import dev.tailwatch.wire.stored.LedgerKeys;
import dev.tailwatch.wire.stored.StoredEntries;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The monitor's claims, read from the committed records of the ledger's changelog. Any process that reaches the
 * cluster gets the same answer, and the monitor does no work for it. Each call reads the changelog anew, and throws
 * {@link ClusterException} if it cannot. Thread-safe.
 */
public final class StoredLedger {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Cluster cluster;
    private final String topic;

    public StoredLedger(Cluster cluster) {
        this.cluster = cluster;
        topic = cluster.applicationId() + "-" + LedgerProcessor.STORE + "-changelog";
    }

    /** A claim's entry, which may be withdrawn or expired; null if it was never stored. Reads one partition. */
    public @Nullable LedgerEntry find(ClaimId id) {
        byte[] key = id.toBytes();
        AtomicReference<byte @Nullable []> last = new AtomicReference<>();
        read(count -> IntStream.of(Placement.of(id.key(), count)), record -> {
            if (Arrays.equals(record.key(), key)) {
                last.set(record.value());
            }
        });
        byte[] stored = last.get();
        return stored == null ? null : StoredEntries.entry(id, stored);
    }

    /** The claims that count, in one portfolio or with null in all. */
    public LedgerCopy claims(@Nullable String portfolio) {
        return claims(claim -> portfolio == null || portfolio.equals(claim.portfolio()), () -> {});
    }

    /** The claims that count and pass a test. {@code onEntry} runs for each entry read, and may throw to give up. */
    public LedgerCopy claims(Predicate<Claim> wanted, Runnable onEntry) {
        return copy(entry -> {
            onEntry.run();
            Claim claim = entry.standing();
            return claim != null && entry.update().transactionId() == null && wanted.test(claim);
        });
    }

    /** The entries whose present state passes a test. Payments, withdrawals and expired claims are offered too. */
    public LedgerCopy copy(Predicate<LedgerEntry> wanted) {
        LedgerCopy copy = new LedgerCopy();
        try {
            read(count -> IntStream.range(0, count), record -> {
                if (!LedgerKeys.isOfEntry(record.key())) {
                    return;
                }
                if (record.value() != null && wanted.test(LedgerKeys.entry(record.key(), record.value()))) {
                    copy.put(record.key(), record.value());
                } else {
                    copy.remove(record.key());
                }
            });
            return copy;
        } catch (RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    /** False until a monitor has run on the cluster. */
    public boolean exists() {
        return withConsumer(consumer -> !consumer.partitionsFor(topic).isEmpty());
    }

    private void read(IntFunction<IntStream> choice, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
        boolean found = withConsumer(consumer -> {
            int count = consumer.partitionsFor(topic).size();
            if (count > 0) {
                readToEnd(
                        consumer,
                        choice.apply(count)
                                .mapToObj(at -> new TopicPartition(topic, at))
                                .toList(),
                        reader);
            }
            return count > 0;
        });
        if (!found) {
            throw new ClusterException(
                    "No monitor has stored claims at %s: there is no topic %s. Start it, or give its settings with --config."
                            .formatted(cluster.bootstrapServers(), topic),
                    null);
        }
    }

    /**
     * Reads on to where each partition ends when it is reached. The end that it had at the start is not enough, since
     * compaction may meanwhile remove a record in favour of one beyond it.
     */
    private static void readToEnd(
            KafkaConsumer<byte[], byte[]> consumer,
            List<TopicPartition> partitions,
            Consumer<ConsumerRecord<byte[], byte[]>> reader) {
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions));
        long heardAt = System.nanoTime();
        while (true) {
            ends.entrySet()
                    .removeIf(end -> consumer.position(end.getKey()) >= end.getValue()
                            && consumer.currentLag(end.getKey()).orElse(1) <= 0);
            if (ends.isEmpty()) {
                return;
            }
            consumer.pause(partitions.stream()
                    .filter(partition -> !ends.containsKey(partition))
                    .toList());
            ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
            records.forEach(reader);
            if (!records.nextOffsets().isEmpty()) {
                heardAt = System.nanoTime();
            } else if (System.nanoTime() - heardAt > PATIENCE.toNanos()) {
                throw new KafkaException("no record came for " + PATIENCE.toSeconds() + " seconds");
            }
        }
    }

    private boolean withConsumer(Predicate<KafkaConsumer<byte[], byte[]>> work) {
        KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(Map.of(
                "fetch.max.bytes", 4 << 20,
                "fetch.max.wait.ms", 20,
                "max.poll.records", 5_000,
                "default.api.timeout.ms", 10_000));
        try {
            return work.test(consumer);
        } catch (KafkaException e) {
            throw new ClusterException(
                    "Cannot read the stored claims from %s at %s (%s). Check the broker, and the right to read that topic."
                            .formatted(topic, cluster.bootstrapServers(), ClusterException.rootMessage(e)),
                    e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
