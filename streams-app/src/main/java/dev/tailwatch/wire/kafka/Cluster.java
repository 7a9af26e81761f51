package dev.tailwatch.wire.kafka;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.settings.Secrets;
import dev.tailwatch.settings.Setting;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.ResultCodec;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** One Kafka cluster as the settings describe it: its address, the topics' names, and clients that can reach it. */
public final class Cluster {
    private static final int CONNECT_TIMEOUT_MS = 8_000;
    private static final int MOST_REPLICAS = 3;

    private final String bootstrapServers;
    private final Map<String, Object> clientSettings = new HashMap<>();
    private final Map<Topic, String> names = new EnumMap<>(Topic.class);
    private final String applicationId;
    private final int partitions;
    private final @Nullable Integer replication;
    private final ResultCodec codec;

    /** A cluster's own id, and the number of replicas that new topics get on it. */
    public record Description(String id, int replicas) {}

    public Cluster(String bootstrapServers, Settings settings) {
        this.bootstrapServers = bootstrapServers;
        flatten("", settings.section("kafka"));
        clientSettings.put("bootstrap.servers", bootstrapServers);
        applicationId = String.valueOf(clientSettings.getOrDefault(StreamsConfig.APPLICATION_ID_CONFIG, "tailwatch"));
        Setting topics = settings.section("topics")
                .allowing(Stream.concat(
                                Stream.of(Topic.values()).map(Topic::key),
                                Stream.of("partitions", "replication", "format"))
                        .toArray(String[]::new));
        for (Topic topic : Topic.values()) {
            Setting name = topics.get(topic.key());
            // Monitors that share a cluster have renamed the first release's topics, and must not share a newer one.
            String usual = topic == Topic.SETTINGS_HISTORY ? names.get(Topic.SETTINGS) + "-history" : topic.defaultName;
            String chosen = name.or(usual, Setting::text);
            if (!chosen.matches("[\\w.-]{1,249}") || names.containsValue(chosen)) {
                throw name.error("must be a name of its own, made of letters, digits, _, . and -.");
            }
            names.put(topic, chosen);
        }
        partitions = topics.get("partitions").or(4, count -> count.whole(1, 10_000));
        replication = topics.get("replication").orNull(count -> count.whole(1, 100));
        codec = ResultCodec.of(settings);
    }

    private void flatten(String prefix, Setting group) {
        group.entries().forEach((key, value) -> {
            if (value.isGroup()) {
                flatten(prefix + key + ".", value);
            } else {
                clientSettings.put(
                        prefix + key,
                        value.items().stream()
                                .map(item -> Secrets.expand(item, System.getenv()))
                                .collect(Collectors.joining(",")));
            }
        });
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    /** Names the consumer group and the internal topics. */
    public String applicationId() {
        return applicationId;
    }

    public String name(Topic topic) {
        return requireNonNull(names.get(topic));
    }

    public ResultCodec codec() {
        return codec;
    }

    /** Everything under {@code kafka} in the settings, for Kafka Streams. */
    public Map<String, Object> clientSettings() {
        return Collections.unmodifiableMap(clientSettings);
    }

    public Admin admin() {
        return open(() -> Admin.create(config("admin.", Map.of())));
    }

    /** Has the broker stamp claims from now on, as it does in a topic that {@link #createMissing} makes. */
    public void stampClaimsOnArrival() {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name(Topic.CLAIMS));
        AlterConfigOp set =
                new AlterConfigOp(new ConfigEntry(Topic.TIMESTAMP_TYPE, Topic.BROKER_TIME), AlterConfigOp.OpType.SET);
        try (Admin admin = admin()) {
            admin.incrementalAlterConfigs(Map.of(topic, List.of(set))).all().get();
        } catch (ExecutionException e) {
            throw unusable(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unusable(e);
        }
    }

    /** An idempotent producer that waits for all replicas. */
    public KafkaProducer<byte[], byte[]> producer() {
        return producer(Map.of());
    }

    KafkaProducer<byte[], byte[]> producer(Map<String, Object> extra) {
        // One request at a time: if a new partition refuses the first batch but takes the second, the first never fits.
        Map<String, Object> config = config(
                "producer.",
                Map.of(
                        "compression.type",
                        "lz4",
                        "batch.size",
                        131_072,
                        "linger.ms",
                        10,
                        "max.in.flight.requests.per.connection",
                        1));
        config.putAll(extra);
        return open(() -> new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** A consumer of committed records only, from the start, that commits nothing by itself. */
    public KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> extra) {
        Map<String, Object> config = config("consumer.", Map.of());
        config.putAll(Map.of(
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "enable.auto.commit",
                false,
                "allow.auto.create.topics",
                false));
        // These belong to the topology's own consumer, which another with the same values would fence.
        config.keySet().removeAll(Set.of("group.id", "group.instance.id", "group.protocol"));
        config.putAll(extra);
        return open(() -> new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    private Map<String, Object> config(String prefix, Map<String, Object> defaults) {
        Map<String, Object> config = new HashMap<>(defaults);
        config.put("enable.metrics.push", false);
        config.putAll(clientSettings);
        clientSettings.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                config.put(key.substring(prefix.length()), value);
            }
        });
        return config;
    }

    private <T> T open(Supplier<T> client) {
        try {
            return client.get();
        } catch (KafkaException e) {
            throw unusable(e);
        }
    }

    /**
     * Creates those of the topics that are missing, and leaves the others as their operator made them. If results
     * go through a schema registry, registers their schemas too.
     *
     * @throws ClusterException if the cluster cannot be reached, or refuses
     */
    public Description createMissing(Topic... topics) {
        Admin admin = admin();
        try {
            DescribeClusterResult description = admin.describeCluster();
            int brokers = description
                    .nodes()
                    .get(CONNECT_TIMEOUT_MS, TimeUnit.MILLISECONDS)
                    .size();
            int replicas = replication != null ? replication : Math.min(MOST_REPLICAS, brokers);
            Set<String> existing = admin.listTopics().names().get();
            List<NewTopic> missing = Stream.of(topics)
                    .filter(topic -> !existing.contains(name(topic)))
                    .map(topic -> new NewTopic(name(topic), topic == Topic.CLAIMS ? partitions : 1, (short) replicas)
                            .configs(topic.config()))
                    .toList();
            for (Map.Entry<String, KafkaFuture<Void>> creation :
                    admin.createTopics(missing).values().entrySet()) {
                awaitCreation(creation.getValue(), !creation.getKey().equals(name(Topic.SETTINGS_HISTORY)));
            }
            Stream.of(topics).forEach(topic -> codec.prepare(topic, name(topic)));
            return new Description(description.clusterId().get(), replicas);
        } catch (TimeoutException e) {
            throw new ClusterException(
                    "No Kafka broker answers at " + bootstrapServers
                            + ". Start one with `tailwatch serve`, or check --bootstrap-servers and the kafka settings.",
                    e);
        } catch (ExecutionException e) {
            throw unusable(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unusable(e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static void awaitCreation(Future<Void> creation, boolean needed)
            throws ExecutionException, InterruptedException {
        try {
            creation.get();
        } catch (ExecutionException e) {
            // Another instance may be starting at the same moment. An upgrade may lack the right to make a new topic.
            if (needed && !(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    private ClusterException unusable(Exception cause) {
        return new ClusterException(
                "Cannot use Kafka at " + bootstrapServers + " (" + ClusterException.rootMessage(cause)
                        + "). Check --bootstrap-servers, the kafka settings and the ACLs.",
                cause);
    }
}
