package dev.tailwatch.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.wire.kafka.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds where the next committed record of a partition lies. Kafka Streams commits no offset for a partition that has
 * given it no record, so a marker or an aborted transaction there would count as lag for good.
 */
final class AbortedRecords implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);

    /** What is not known by then is looked for again at the next call. */
    private static final Duration LONGEST_READ = Duration.ofMillis(300);

    /** With the group at {@code position}, no committed record lies before {@code next}, and one lies there if {@code found}. */
    private record Look(long position, long next, boolean found) {}

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Look> looks = new HashMap<>();
    private boolean closed;

    AbortedRecords(Cluster cluster) {
        consumer = cluster.consumer(Map.of("max.poll.records", 1, "fetch.max.wait.ms", 50));
    }

    /** The positions, each moved past what is known to be aborted. It reads only where one has stood still. */
    synchronized Map<TopicPartition, Long> skip(Map<TopicPartition, Long> positions, Map<TopicPartition, Long> ends) {
        Map<TopicPartition, Long> unsure = new HashMap<>();
        positions.forEach((partition, position) -> {
            long end = ends.getOrDefault(partition, position);
            Look look = looks.get(partition);
            if (look == null || look.position != position || look.next > end) {
                looks.put(partition, new Look(position, position, false));
            } else if (!look.found && look.next < end) {
                unsure.put(partition, end);
            }
        });
        if (!closed) {
            read(unsure);
        }
        Map<TopicPartition, Long> next = new HashMap<>();
        positions.keySet().forEach(partition -> next.put(partition, look(partition).next));
        return next;
    }

    private Look look(TopicPartition partition) {
        return requireNonNull(looks.get(partition));
    }

    /** All at once, since every partition between the stages ends in a marker. */
    private void read(Map<TopicPartition, Long> ends) {
        Set<TopicPartition> underWay = consumer.assignment();
        consumer.assign(ends.keySet());
        for (TopicPartition partition : ends.keySet()) {
            // A seek would drop a fetch that has taken longer than one call.
            if (!underWay.contains(partition)) {
                consumer.seek(partition, look(partition).next);
            }
        }
        long deadline = System.nanoTime() + LONGEST_READ.toNanos();
        while (!ends.isEmpty() && System.nanoTime() - deadline < 0) {
            ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
            for (TopicPartition partition : List.copyOf(ends.keySet())) {
                List<ConsumerRecord<byte[], byte[]>> first = records.records(partition);
                long next = first.isEmpty()
                        ? consumer.position(partition)
                        : first.get(0).offset();
                looks.put(partition, new Look(look(partition).position, next, !first.isEmpty()));
                if (!first.isEmpty() || next >= ends.getOrDefault(partition, next)) {
                    ends.remove(partition);
                }
            }
            consumer.assign(ends.keySet());
        }
    }

    @Override
    public void close() {
        consumer.wakeup();
        synchronized (this) {
            closed = true;
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
