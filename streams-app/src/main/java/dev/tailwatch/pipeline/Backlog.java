package dev.tailwatch.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Daemons;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts the committed records that no instance has yet processed, on the claims topic and between the stages, and
 * watches how long they wait. It goes by the group's offsets, so every instance sees the same.
 */
final class Backlog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);
    private static final long BEHIND_AT = 20_000;
    private static final long EVERY_MILLIS = 500;
    private static final long UNANSWERED_NANOS = Duration.ofSeconds(10).toNanos();

    private final Admin admin;
    private final String group;
    private final String claims;
    private final List<String> topics;
    private final AbortedRecords aborted;
    private final BundleSize bundleSize;
    private final Delays delays;

    /** Two threads, since a measurement waits for Kafka and the log must say when it does not answer. */
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2, Daemons.named("backlog"));

    private volatile Delays.Report report =
            new Delays.Report(Duration.ZERO, List.of(), "The monitor has not yet seen whether claims are waiting.");
    private volatile @Nullable Long lag;

    /** The part of the lag that waits in stalled partitions of the claims topic. It must hold up no one else's alerts. */
    private volatile long stalled;

    private volatile long answeredAt;
    private boolean loggedUnanswered;

    Backlog(Cluster cluster, BundleSize bundleSize) {
        this.bundleSize = bundleSize;
        admin = cluster.admin();
        group = cluster.applicationId();
        claims = cluster.name(Topic.CLAIMS);
        topics = Partitions.inputs(cluster);
        aborted = new AbortedRecords(cluster);
        Object commitInterval = cluster.clientSettings().getOrDefault(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 0);
        delays = new Delays(topics, Long.parseLong(commitInterval.toString().trim()));
    }

    void start() {
        answeredAt = System.nanoTime();
        Future<?> unused = timer.scheduleWithFixedDelay(this::measure, 0, EVERY_MILLIS, TimeUnit.MILLISECONDS);
        unused = timer.scheduleWithFixedDelay(this::logSilence, 1, 1, TimeUnit.SECONDS);
    }

    private void logSilence() {
        if (isUnanswered() != loggedUnanswered) {
            loggedUnanswered = !loggedUnanswered;
            if (loggedUnanswered) {
                LOG.warn("Kafka is not answering, so the figures may lack claims. Check the brokers and the network.");
            } else {
                LOG.info("Kafka is answering again.");
            }
        }
    }

    Delays.Report delays() {
        return report;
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
        return System.nanoTime() - answeredAt < UNANSWERED_NANOS && (known == null || known - stalled > BEHIND_AT);
    }

    private void measure() {
        try {
            List<TopicPartition> partitions = Partitions.of(admin, topics);
            // Read before the ends, so that a record moving between stages is counted twice rather than missed.
            Map<TopicPartition, OffsetAndMetadata> done = admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get();
            Map<TopicPartition, Long> starts = Partitions.offsets(admin, partitions, OffsetSpec.earliest());
            Map<TopicPartition, Long> ends = Partitions.offsets(admin, partitions, OffsetSpec.latest());
            Map<TopicPartition, ListOffsetsResultInfo> written = admin.listOffsets(
                            partitions.stream().collect(Collectors.toMap(name -> name, name -> OffsetSpec.latest())))
                    .all()
                    .get();
            Map<TopicPartition, Long> positions = new HashMap<>();
            starts.forEach((partition, start) -> {
                OffsetAndMetadata committed = done.get(partition);
                positions.put(partition, Math.max(start, committed == null ? 0 : committed.offset()));
            });
            Map<TopicPartition, Delays.Offsets> offsets = new HashMap<>();
            long waiting = 0;
            for (Map.Entry<TopicPartition, Long> next :
                    aborted.skip(positions, ends).entrySet()) {
                TopicPartition partition = next.getKey();
                long end = requireNonNull(ends.get(partition));
                offsets.put(
                        partition,
                        new Delays.Offsets(
                                next.getValue(),
                                end,
                                requireNonNull(written.get(partition)).offset()));
                long unread = Math.max(0, end - next.getValue());
                waiting += partition.topic().equals(claims) ? unread : bundleSize.recordsIn(unread);
            }
            report = delays.look(offsets, TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
            stalled = report.stalls().stream()
                    .filter(stall -> stall.topic().equals(claims))
                    .map(stall -> requireNonNull(offsets.get(new TopicPartition(claims, stall.partition()))))
                    .mapToLong(held -> Math.max(0, held.readable() - held.next()))
                    .sum();
            answeredAt = System.nanoTime();
            lag = waiting;
        } catch (ExecutionException | RuntimeException e) {
            LOG.debug("Could not measure the lag", e);
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        aborted.close();
        admin.close(Duration.ZERO);
    }
}
