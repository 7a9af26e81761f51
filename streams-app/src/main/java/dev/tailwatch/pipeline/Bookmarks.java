package dev.tailwatch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Initializer;
import dev.tailwatch.wire.kafka.Result;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A copy of the group's offsets that does not expire. A broker forgets those of a stopped monitor after some days, and
 * the stages would then file again what their stores already hold.
 *
 * <p>A bookmark is an empty tally on the status topic with the offset in a header, so it needs no topic of its own.
 */
final class Bookmarks {
    private static final Logger LOG = LoggerFactory.getLogger(Bookmarks.class);
    private static final String KEYS = "bookmark/";
    private static final String OFFSET = "tailwatch.offset";
    private static final String CLAIMS_TOPIC_ID = "tailwatch.claims-topic-id";

    private final Cluster cluster;
    private final String claimsTopicId;

    /** The id keeps a claims topic that was made anew from being opened at the old one's bookmark. */
    Bookmarks(Cluster cluster, String claimsTopicId) {
        this.cluster = cluster;
        this.claimsTopicId = claimsTopicId;
    }

    /** The latest record of each bookmark on the status topic. */
    static final class Saved {
        private final SharedReader reader;
        private final Map<String, Headers> byKey = new ConcurrentHashMap<>();

        Saved(SharedReader reader) {
            this.reader = reader;
            reader.subscribe(Set.of(Topic.STATUS), (topic, record) -> {
                String key = new String(record.key(), UTF_8);
                if (key.startsWith(KEYS)) {
                    byKey.put(key, record.headers());
                }
            });
        }

        private Map<String, Headers> await() {
            reader.caughtUp(Topic.STATUS).join();
            return byKey;
        }
    }

    /** Gives the group the offsets that it has lost. Call before the topology starts. */
    static Bookmarks open(Cluster cluster, Saved saved) {
        try (Admin admin = cluster.admin()) {
            String claims = cluster.name(Topic.CLAIMS);
            String id = requireNonNull(admin.describeTopics(List.of(claims))
                            .allTopicNames()
                            .get()
                            .get(claims))
                    .topicId()
                    .toString();
            Bookmarks bookmarks = new Bookmarks(cluster, id);
            Set<String> existing = admin.listTopics().names().get();
            if (existing.contains(Partitions.ledgerChangelog(cluster))) {
                bookmarks.restore(
                        admin,
                        saved,
                        Partitions.of(
                                admin,
                                Partitions.inputs(cluster).stream()
                                        .filter(existing::contains)
                                        .toList()));
            } else {
                bookmarks.discard(saved);
            }
            return bookmarks;
        } catch (ExecutionException | InterruptedException | CompletionException e) {
            throw new ClusterException(
                    "Cannot check the offsets of the group " + cluster.applicationId() + " ("
                            + ClusterException.rootMessage(e) + "). Check the ACLs.",
                    e);
        }
    }

    private void restore(Admin admin, Saved saved, List<TopicPartition> inputs)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> ends = Partitions.offsets(admin, inputs, OffsetSpec.latest());
        List<TopicPartition> unplaced = unplaced(admin, inputs).stream()
                .filter(partition -> ends.getOrDefault(partition, 0L) > 0)
                .toList();
        if (unplaced.isEmpty()) {
            return;
        }
        Map<String, Long> marked = read(saved);
        Map<TopicPartition, OffsetAndMetadata> lost = new HashMap<>();
        for (TopicPartition partition : unplaced) {
            Long offset = marked.get(key(partition.topic(), partition.partition()));
            if (offset != null && offset <= ends.getOrDefault(partition, 0L)) {
                lost.put(partition, new OffsetAndMetadata(offset));
            }
        }
        if (lost.isEmpty()) {
            return;
        }
        try {
            admin.alterConsumerGroupOffsets(cluster.applicationId(), lost).all().get();
            LOG.info(
                    "The broker had forgotten the monitor's place in {} partitions. It carries on where it stopped.",
                    lost.size());
        } catch (ExecutionException e) {
            // Another instance may have started first, and done the same.
            if (!(e.getCause() instanceof UnknownMemberIdException)
                    || !unplaced(admin, List.copyOf(lost.keySet())).isEmpty()) {
                throw e;
            }
        }
    }

    private List<TopicPartition> unplaced(Admin admin, List<TopicPartition> partitions)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(cluster.applicationId())
                .partitionsToOffsetAndMetadata()
                .get();
        return partitions.stream()
                .filter(partition -> committed.get(partition) == null)
                .toList();
    }

    /** With no stores, as after a reset of the application, every claim must be read again. An empty tally with no header marks nothing. */
    private void discard(Saved saved) {
        String status = cluster.name(Topic.STATUS);
        Set<String> keys = read(saved).keySet();
        if (!keys.isEmpty()) {
            try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
                for (String key : keys) {
                    var unused = producer.send(new ProducerRecord<>(
                            status, key.getBytes(UTF_8), cluster.codec().write(Topic.STATUS, status, Tally.NONE)));
                }
            }
        }
    }

    private Map<String, Long> read(Saved saved) {
        Map<String, Long> marked = new HashMap<>();
        saved.await().forEach((key, headers) -> note(key, headers, marked));
        return marked;
    }

    private void note(String key, Headers headers, Map<String, Long> marked) {
        Header offset = headers.lastHeader(OFFSET);
        Header id = headers.lastHeader(CLAIMS_TOPIC_ID);
        boolean ofAnotherTopic = key.startsWith(prefix() + cluster.name(Topic.CLAIMS) + "/")
                && (id == null || !claimsTopicId.equals(new String(id.value(), UTF_8)));
        if (offset != null && !ofAnotherTopic && key.startsWith(prefix())) {
            marked.put(key, Long.parseLong(new String(offset.value(), UTF_8)));
        }
    }

    private String prefix() {
        return KEYS + cluster.applicationId() + "/";
    }

    private String key(String topic, int partition) {
        return prefix() + topic + "/" + partition;
    }

    /** Follows a stage's input, and writes its bookmark in each transaction that moves its offset. */
    final class Writer<K> implements Processor<K, byte[], String, Result> {
        private final String reminderStore;
        private ProcessorContext<String, Result> context;
        private BeforeCommit write;
        private String key = "";
        private long next;

        Writer(String reminderStore) {
            this.reminderStore = reminderStore;
        }

        @Initializer
        @Override
        public void init(ProcessorContext<String, Result> context) {
            this.context = context;
            write = new BeforeCommit(
                    context,
                    reminderStore,
                    () -> context.forward(new Record<>(
                            key,
                            new Result(Topic.STATUS, Tally.NONE),
                            context.currentSystemTimeMs(),
                            new RecordHeaders()
                                    .add(OFFSET, Long.toString(next).getBytes(UTF_8))
                                    .add(CLAIMS_TOPIC_ID, claimsTopicId.getBytes(UTF_8)))));
        }

        @Override
        public void process(Record<K, byte[]> record) {
            RecordMetadata position = context.recordMetadata().orElseThrow();
            key = key.isEmpty() ? key(position.topic(), position.partition()) : key;
            next = position.offset() + 1;
            write.request();
        }

        @Override
        public void close() {
            write.cancel();
        }
    }
}
