package dev.tailwatch.pipeline;

import dev.tailwatch.intake.BrokerTimeMarker;
import dev.tailwatch.refit.RefitSettings;
import dev.tailwatch.wire.kafka.Cluster;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The Kafka Streams configuration: our defaults, under whatever the {@code kafka} section of the settings says. */
public final class StreamsSettings {
    /** Kafka Streams' own default. */
    private static final long USUAL_TRANSACTION_TIMEOUT_MILLIS = 10_000;

    private StreamsSettings() {}

    public static Properties of(Cluster cluster, Instance instance, RefitSettings refit) {
        Properties config = new Properties();
        config.putAll(Map.of(
                StreamsConfig.APPLICATION_ID_CONFIG, cluster.applicationId(),
                StreamsConfig.STATE_DIR_CONFIG, instance.stateDirectory().toString(),
                StreamsConfig.REPLICATION_FACTOR_CONFIG, instance.replicas(),
                StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, instance.replicas() > 1 ? 1 : 0,
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                        Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2)),
                StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class,
                BoundedRocksDb.BYTES, refit.rocksDbBytes(),
                StreamsConfig.ENSURE_EXPLICIT_INTERNAL_RESOURCE_NAMING_CONFIG, true,
                StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false));
        // Recovery: a restarted instance takes its old place at once, and keeps the state it had committed.
        config.putAll(Map.of(
                ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
                instance.id(),
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                6_000,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                1_000,
                ConsumerConfig.METADATA_MAX_AGE_CONFIG,
                30_000,
                StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG,
                60_000,
                "enable.transactional.statestores",
                true));
        // Speed: large, compressed batches, and a poll short enough for the refit's clock.
        config.putAll(Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG,
                131_072,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4",
                StreamsConfig.POLL_MS_CONFIG,
                25,
                // One fetch is in flight at a time, and one that waits on an empty partition keeps the others waiting.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                50,
                // A task has no second input to wait for, and the check formats a log line for each idle task.
                StreamsConfig.MAX_TASK_IDLE_MS_CONFIG,
                StreamsConfig.MAX_TASK_IDLE_MS_DISABLED,
                ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
                10,
                StreamsConfig.topicPrefix("segment.bytes"),
                64 << 20));
        config.putAll(cluster.clientSettings());
        // Every promise the monitor makes rests on these, so they cannot be overridden.
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // Under the other protocol Kafka Streams makes its own consumer, which would hold no record for the registry.
        config.put(StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
        config.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG), interceptors(config));
        return config;
    }

    static Duration transactionTimeout(Properties config) {
        String key = ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;
        Object millis = config.getOrDefault(
                StreamsConfig.producerPrefix(key), config.getOrDefault(key, USUAL_TRANSACTION_TIMEOUT_MILLIS));
        return Duration.ofMillis(Long.parseLong(String.valueOf(millis).trim()));
    }

    /** Ours, after any that the settings give the main consumer. */
    private static String interceptors(Properties config) {
        String key = ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG;
        return Stream.of(StreamsConfig.mainConsumerPrefix(key), StreamsConfig.consumerPrefix(key), key)
                        .map(config::get)
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .findFirst()
                        .filter(given -> !given.isBlank())
                        .map(given -> given + ",")
                        .orElse("")
                + BrokerTimeMarker.class.getName();
    }
}
