package dev.tailwatch.wire.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the committed records of some topics, from their start and for ever, on a thread of its own. */
public final class TopicFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
    private static final Duration POLL = Duration.ofMillis(200);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<String, Topic> topics = new HashMap<>();
    private final CompletableFuture<Void> caughtUp = new CompletableFuture<>();
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
    private final Thread thread;

    /**
     * Starts following.
     *
     * @param reader takes each record. One that it cannot read is logged and passed over.
     * @param onFailure hears why following has stopped for good
     */
    public TopicFollower(
            Cluster cluster,
            Set<Topic> followed,
            BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> reader,
            Consumer<Throwable> onFailure) {
        followed.forEach(topic -> topics.put(cluster.name(topic), topic));
        consumer = cluster.consumer(Map.of("fetch.max.bytes", 4 << 20));
        thread = Daemons.named("topic-follower").newThread(() -> run(reader, onFailure));
        thread.start();
    }

    /** Completes once every record that was there at the start has been read. */
    public CompletableFuture<Void> caughtUp() {
        return caughtUp;
    }

    Set<TopicPartition> assigned() {
        return positions.keySet();
    }

    /** Whether every committed record before this offset has been read. */
    boolean hasRead(TopicPartition partition, long before) {
        return positions.getOrDefault(partition, 0L) >= before;
    }

    private void run(BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> reader, Consumer<Throwable> onFailure) {
        try {
            List<TopicPartition> partitions = partitions();
            consumer.assign(partitions);
            Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions));
            while (true) {
                partitions.forEach(partition -> positions.put(partition, consumer.position(partition)));
                ends.entrySet().removeIf(end -> hasRead(end.getKey(), end.getValue()));
                if (ends.isEmpty()) {
                    caughtUp.complete(null);
                }
                consumer.poll(POLL).forEach(record -> hand(requireNonNull(topics.get(record.topic())), record, reader));
            }
        } catch (WakeupException closed) {
            caughtUp.cancel(false);
        } catch (RuntimeException | Error e) {
            caughtUp.completeExceptionally(e);
            onFailure.accept(e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private List<TopicPartition> partitions() {
        List<TopicPartition> partitions = new ArrayList<>();
        for (String name : topics.keySet()) {
            List<PartitionInfo> found = consumer.partitionsFor(name);
            // A topic that was just created takes a moment to reach every broker.
            for (int attempt = 0; found.isEmpty() && attempt < 100; attempt++) {
                LockSupport.parkNanos(POLL.toNanos());
                found = consumer.partitionsFor(name);
            }
            if (found.isEmpty()) {
                throw new ClusterException("The topic " + name + " does not exist. Start the monitor first.", null);
            }
            found.forEach(partition -> partitions.add(new TopicPartition(name, partition.partition())));
        }
        return partitions;
    }

    static void hand(
            Topic topic,
            ConsumerRecord<byte[], byte[]> record,
            BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> reader) {
        try {
            reader.accept(topic, record);
        } catch (RuntimeException e) {
            LOG.warn(
                    "Passed over {}, partition {}, offset {}: {}",
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    ClusterException.rootMessage(e));
        }
    }

    @Override
    public void close() {
        consumer.wakeup();
        try {
            thread.join(5_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
