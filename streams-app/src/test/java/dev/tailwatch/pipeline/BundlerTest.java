package dev.tailwatch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundlerTest {
    private static final int ROOMY_CACHE = 1 << 20;
    private static final BundleFormat<byte[]> BYTES = new BundleFormat<>(bytes -> bytes, (key, bytes) -> bytes);

    /** The driver commits after each input, so each input stands for a transaction of many records. */
    private static final class Transactions implements AutoCloseable {
        final BundleSize size = new BundleSize();
        Runnable withinTransaction = () -> {};

        private final TopologyTestDriver driver;
        private List<KeyValue<String, String>> records = List.of();

        Transactions(int partitions, int cacheBytes) {
            ProcessorSupplier<String, String, String, byte[]> stage = () -> new ContextualProcessor<>() {
                @Override
                public void process(Record<String, String> input) {
                    records.forEach(made -> context().forward(new Record<>(made.key, made.value.getBytes(UTF_8), 0)));
                    withinTransaction.run();
                }
            };
            Topology topology = new Topology()
                    .addSource("in", new StringDeserializer(), new StringDeserializer(), "in")
                    .addProcessor("stage", stage, "in")
                    .addProcessor(
                            "bundle", () -> new Bundler<>(BYTES, partitions, "reminder", (any, task) -> {}), "stage")
                    .addStateStore(BeforeCommit.store("reminder"), "bundle")
                    .addSink("bundles", "bundles", new IntegerSerializer(), new ByteArraySerializer(), "bundle")
                    .addProcessor("unbundle", () -> new Unbundler<>(BYTES, size), "bundle")
                    .addSink("out", "out", new StringSerializer(), new ByteArraySerializer(), "unbundle");
            Properties config = new Properties();
            config.put(StreamsConfig.STATE_DIR_CONFIG, "target/driven");
            config.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, cacheBytes);
            driver = new TopologyTestDriver(topology, config);
        }

        /** Returns the bundles that were sent by the time of the commit. */
        List<KeyValue<Integer, byte[]>> commit(List<KeyValue<String, String>> made) {
            records = made;
            driver.createInputTopic("in", new StringSerializer(), new StringSerializer())
                    .pipeInput("");
            return driver.createOutputTopic("bundles", new IntegerDeserializer(), new ByteArrayDeserializer())
                    .readKeyValuesToList();
        }

        List<KeyValue<String, String>> unbundled() {
            return driver.createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                    .readKeyValuesToList();
        }

        @Override
        public void close() {
            driver.close();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1048576", "7, 1048576", "100, 1048576", "7, 1", "7, 0"})
    void everyRecordLeavesBeforeItsCommitInOrderForThePartitionKafkaWouldChoose(int partitions, int cacheBytes) {
        Random random = new Random(partitions);
        try (Transactions task = new Transactions(partitions, cacheBytes)) {
            for (int count : new int[] {1, 31, 32, 0, 33, 64, 1, 500, 2}) {
                List<KeyValue<String, String>> made = IntStream.range(0, count)
                        .mapToObj(i -> KeyValue.pair("Köln\0" + random.nextInt(40), "v" + random.nextLong()))
                        .toList();

                for (KeyValue<Integer, byte[]> bundle : task.commit(made)) {
                    assertThat(Bundler.FORMAT.read(bundle.value).getKeys())
                            .isNotEmpty()
                            .allMatch(key ->
                                    BuiltInPartitioner.partitionForKey(key.getBytes(UTF_8), partitions) == bundle.key);
                }
                assertThat(byKey(task.unbundled())).isEqualTo(byKey(made));
            }
        }
    }

    private static Map<String, List<String>> byKey(List<KeyValue<String, String>> records) {
        Map<String, List<String>> values = new HashMap<>();
        records.forEach(record ->
                values.computeIfAbsent(record.key, key -> new ArrayList<>()).add(record.value));
        return values;
    }

    @Test
    void smallRecordsShareABundleAndABacklogIsToldInRecords() {
        try (Transactions task = new Transactions(1, ROOMY_CACHE)) {
            assertThat(task.commit(alike(3_200, "small"))).hasSize(100);
            assertThat(task.size.recordsIn(10)).isEqualTo(320);
            assertThat(task.size.recordsIn(0)).isZero();

            IntStream.range(0, 100).forEach(trickle -> task.commit(alike(1, "small")));
            assertThat(task.size.recordsIn(10)).isEqualTo(10);
        }
    }

    @Test
    void aCommitThatKafkaBeganWithoutSendingTheBundlesWouldBeRefused() {
        Set<TopicPartition> input = Set.of(new TopicPartition("in", 0));
        try (Transactions task = new Transactions(1, ROOMY_CACHE)) {
            task.withinTransaction = () -> {
                assertThatThrownBy(() -> BeforeCommit.checkAnswered(input)).hasMessageContaining("would lose claims");
                BeforeCommit.checkAnswered(Set.of(new TopicPartition("in", 1)));
            };
            assertThat(task.commit(alike(3, "small"))).hasSize(1);
            BeforeCommit.checkAnswered(input);
        }
    }

    @Test
    void largeRecordsStayFarBelowKafkasLimit() {
        try (Transactions task = new Transactions(1, ROOMY_CACHE)) {
            assertThat(task.commit(alike(64, "x".repeat(40_000))))
                    .allSatisfy(bundle -> assertThat(bundle.value).hasSizeLessThan(100_000));
            assertThat(task.unbundled()).hasSize(64);
        }
    }

    private static List<KeyValue<String, String>> alike(int count, String value) {
        return IntStream.range(0, count)
                .mapToObj(i -> KeyValue.pair("k", value))
                .toList();
    }
}
