package dev.tailwatch.pipeline;

import dev.tailwatch.wire.Cluster;
import dev.tailwatch.wire.ClusterException;
import dev.tailwatch.wire.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the committed records that no instance has yet processed, on the claims topic and between the stages. */
final class Backlog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);
    private static final long BEHIND_AT = 20_000;
    private static final long EVERY_MILLIS = 500;
    private static final long UNANSWERED_NANOS = Duration.ofSeconds(10).toNanos();

    private final Admin admin;
    private final String group;
    private final List<String> topics;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "backlog");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable Long lag;
    private volatile long answeredAt;

    Backlog(Cluster cluster) {
        admin = cluster.admin();
        group = cluster.applicationId();
        topics = List.of(
                cluster.name(Topic.CLAIMS),
                repartitionTopic(ClaimsTopology.BY_CLAIM),
                repartitionTopic(ClaimsTopology.BY_PORTFOLIO));
    }

    void start() {
        answeredAt = System.nanoTime();
        Future<?> unused = timer.scheduleWithFixedDelay(this::measure, 0, EVERY_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** The partitions that state is already spread over or, on a first start, those of the claims topic. */
    int statePartitions() {
        try {
            Set<String> existing = admin.listTopics().names().get();
            String topic = Stream.of(group + "-ledger-changelog", topics.get(1))
                    .filter(existing::contains)
                    .findFirst()
                    .orElse(topics.get(0));
            for (int attempt = 0; ; attempt++) {
                try {
                    return partitions(List.of(topic)).size();
                } catch (ExecutionException e) {
                    // A topic that was just created takes a moment to reach every broker.
                    if (!(e.getCause() instanceof RetriableException) || attempt == 100) {
                        throw e;
                    }
                    Thread.sleep(100);
                }
            }
        } catch (ExecutionException | InterruptedException e) {
            throw new ClusterException(
                    "Cannot describe the monitor's topics (" + ClusterException.rootMessage(e) + "). Check the ACLs.",
                    e);
        }
    }

    /** Null until it is known, and again when the cluster stops answering. */
    @Nullable
    Long lag() {
        return isUnanswered() ? null : lag;
    }

    boolean isUnanswered() {
        return lag != null && System.nanoTime() - answeredAt > UNANSWERED_NANOS;
    }

    boolean isBehind() {
        Long known = lag;
        // A lag that cannot be measured must not hold alerts back for good.
        return System.nanoTime() - answeredAt < UNANSWERED_NANOS && (known == null || known > BEHIND_AT);
    }

    private String repartitionTopic(String name) {
        return group + "-" + name + "-repartition";
    }

    private void measure() {
        try {
            List<TopicPartition> partitions = partitions(topics);
            // Read before the ends, so that a record moving between stages is counted twice rather than missed.
            Map<TopicPartition, OffsetAndMetadata> done = admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get();
            Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest());
            long waiting = 0;
            for (Map.Entry<TopicPartition, Long> end :
                    offsets(partitions, OffsetSpec.latest()).entrySet()) {
                OffsetAndMetadata committed = done.get(end.getKey());
                long position =
                        Math.max(starts.getOrDefault(end.getKey(), 0L), committed == null ? 0 : committed.offset());
                waiting += Math.max(0, end.getValue() - position);
            }
            answeredAt = System.nanoTime();
            lag = waiting;
        } catch (ExecutionException | KafkaException e) {
            LOG.debug("Could not measure the lag", e);
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private List<TopicPartition> partitions(List<String> names) throws ExecutionException, InterruptedException {
        List<TopicPartition> partitions = new ArrayList<>();
        for (TopicDescription topic :
                admin.describeTopics(names).allTopicNames().get().values()) {
            topic.partitions()
                    .forEach(partition -> partitions.add(new TopicPartition(topic.name(), partition.partition())));
        }
        return partitions;
    }

    private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        admin.listOffsets(
                        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)),
                        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                .all()
                .get()
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        admin.close(Duration.ZERO);
    }
}
