package dev.tailwatch.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.LiveSettings.InForce;
import dev.tailwatch.settings.SettingsException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the settings in force up to date with the settings topic, and changes an override without losing another's
 * change.
 *
 * <p>Kafka has no conditional write, but a transaction can be one. The record is written, and committed only once
 * everything before it in the log has been read and has left the override as it was. So the earliest of several writers
 * wins, whichever instance or program they are, and every committed record is a whole override.
 */
public final class SettingsTopic {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    /** How long an instance that dies in mid-change keeps others waiting. */
    private static final int TRANSACTION_TIMEOUT_MS = 10_000;

    /** Marks a record that only repeats the override in force, and holds that one's revision. */
    private static final String REPEATS = "tailwatch-repeats";

    private final Cluster cluster;
    private final SharedReader reader;
    private final LiveSettings settings;
    private final String transactionalId;

    /** A process has one transaction at a time. */
    private final Lock changing = new ReentrantLock(true);

    /** Subscribes, so {@code reader} must not have started. */
    public SettingsTopic(Cluster cluster, SharedReader reader, LiveSettings settings) {
        this.cluster = cluster;
        this.reader = reader;
        this.settings = settings;
        transactionalId = cluster.applicationId() + "-settings-" + UUID.randomUUID();
        reader.subscribe(Set.of(Topic.SETTINGS), (topic, record) -> take(record));
    }

    public LiveSettings settings() {
        return settings;
    }

    /** Whether a record only repeats the one in force. */
    public static boolean isRepeat(ConsumerRecord<?, ?> record) {
        return revision(record) != record.offset();
    }

    private static long revision(ConsumerRecord<?, ?> record) {
        Header repeats = record.headers().lastHeader(REPEATS);
        String revision = repeats == null || repeats.value() == null ? "" : new String(repeats.value(), UTF_8);
        return revision.matches("-?\\d{1,18}") ? Long.parseLong(revision) : record.offset();
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() == null) {
            throw new SettingsException("The record has no key. Use the portfolio's name.");
        }
        String json = record.value() == null ? null : new String(record.value(), UTF_8);
        settings.accept(new String(record.key(), UTF_8), json, revision(record));
    }

    /**
     * Replaces a portfolio's override, and returns once that is in force here.
     *
     * @param change gives the new override, or null for none, or throws to refuse. It is asked again if another
     *     writer comes first.
     */
    public void change(String portfolio, Header author, Function<InForce, @Nullable String> change)
            throws InterruptedException, ExecutionException, TimeoutException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        if (!changing.tryLock(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
            throw new TimeoutException("other changes of settings are waiting for it, and this one was not made");
        }
        try {
            awaitEnd(deadline);
            InForce base = settings.inForce(portfolio);
            String json = change.apply(base);
            KafkaProducer<byte[], byte[]> producer = cluster.producer(Map.of(
                    "transactional.id",
                    transactionalId,
                    "transaction.timeout.ms",
                    TRANSACTION_TIMEOUT_MS,
                    "max.block.ms",
                    PATIENCE.toMillis(),
                    "linger.ms",
                    0,
                    "retry.backoff.ms",
                    10));
            try {
                producer.initTransactions();
                Optional<RuntimeException> refusal = Optional.empty();
                Header header = author;
                while (!writeIfUnchanged(producer, portfolio, base, json, header, deadline)) {
                    base = settings.inForce(portfolio);
                    try {
                        json = change.apply(base);
                        header = author;
                        refusal = Optional.empty();
                    } catch (RuntimeException e) {
                        // Kafka's own tools and mirrors read aborted records by default, so one must not be the last.
                        json = base.override();
                        header = new RecordHeader(
                                REPEATS, Long.toString(base.revision()).getBytes(UTF_8));
                        refusal = Optional.of(e);
                    }
                }
                if (refusal.isPresent()) {
                    throw refusal.get();
                }
            } finally {
                // Given a moment, closing aborts a transaction that is still open.
                producer.close(Duration.ofSeconds(1));
            }
        } finally {
            changing.unlock();
        }
    }

    private boolean writeIfUnchanged(
            KafkaProducer<byte[], byte[]> producer,
            String portfolio,
            InForce base,
            @Nullable String json,
            Header header,
            long deadline)
            throws InterruptedException, ExecutionException, TimeoutException {
        producer.beginTransaction();
        RecordMetadata written = await(
                producer.send(new ProducerRecord<>(
                        cluster.name(Topic.SETTINGS),
                        null,
                        portfolio.getBytes(UTF_8),
                        json == null ? null : json.getBytes(UTF_8),
                        List.of(header))),
                deadline);
        awaitRead(written.partition(), written.offset(), deadline, "the change was not made");
        if (settings.inForce(portfolio).revision() != base.revision()) {
            producer.abortTransaction();
            return false;
        }
        producer.commitTransaction();
        awaitRead(
                written.partition(),
                written.offset() + 1,
                deadline,
                "the change was sent, but is not yet in force here");
        return true;
    }

    /** The caller may have seen a later revision on another instance. */
    private void awaitEnd(long deadline) throws InterruptedException, ExecutionException, TimeoutException {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        reader.partitions(Topic.SETTINGS).forEach(partition -> asked.put(partition, OffsetSpec.latest()));
        Admin admin = cluster.admin();
        try {
            for (var end : await(admin.listOffsets(asked).all(), deadline).entrySet()) {
                awaitRead(end.getKey().partition(), end.getValue().offset(), deadline, "the change was not made");
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void awaitRead(int partition, long before, long deadline, String outcome)
            throws InterruptedException, TimeoutException {
        while (!reader.hasRead(Topic.SETTINGS, partition, before)) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException(cluster.name(Topic.SETTINGS) + " could not be read to its end: " + outcome);
            }
            Thread.sleep(5);
        }
    }

    private static <T> T await(Future<T> answer, long deadline)
            throws InterruptedException, ExecutionException, TimeoutException {
        return answer.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
}
