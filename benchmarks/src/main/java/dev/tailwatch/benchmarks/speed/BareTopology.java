package dev.tailwatch.benchmarks.speed;

import dev.tailwatch.pipeline.Instance;
import dev.tailwatch.pipeline.StreamsSettings;
import dev.tailwatch.refit.RefitSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.Cluster;
import dev.tailwatch.wire.Topic;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** Yardsticks that decode and compute nothing, run exactly once with the monitor's own Kafka Streams settings. */
public final class BareTopology {
    /** One RocksDB get and put per record: the floor for anything that remembers claims. */
    static final String FLOOR = "floor";

    /** The monitor's shape: a repartition, a get and a put, another repartition and another put. */
    static final String SKELETON = "skeleton";

    static final char PROBE_MARK = '!';

    private BareTopology() {}

    /** Takes the cluster's address, a settings file, a state directory and the kind of yardstick. */
    public static void main(String[] args) {
        Settings settings = Settings.load(Path.of(args[1]), List.of());
        Cluster cluster = new Cluster(args[0], settings);
        StreamsBuilder builder = new StreamsBuilder();
        KStream<byte[], byte[]> records =
                builder.stream(cluster.name(Topic.CLAIMS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()));
        if (args[3].equals(SKELETON)) {
            records = remember(builder, repartition(records, "by-claim"), "ledger", true);
            records = remember(builder, repartition(records, "by-portfolio"), "books", false);
        } else {
            records = remember(builder, records, "ledger", true);
        }
        records.filter((key, value) -> key[0] == PROBE_MARK)
                .to(cluster.name(Topic.ALERTS), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        new KafkaStreams(
                        builder.build(),
                        StreamsSettings.of(
                                cluster, new Instance("bare", Path.of(args[2]), 1), RefitSettings.of(settings)))
                .start();
    }

    private static KStream<byte[], byte[]> repartition(KStream<byte[], byte[]> records, String name) {
        return records.repartition(
                Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray()).withName(name));
    }

    private static KStream<byte[], byte[]> remember(
            StreamsBuilder builder, KStream<byte[], byte[]> records, String name, boolean readFirst) {
        builder.addStateStore(Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(name), Serdes.ByteArray(), Serdes.ByteArray()));
        return records.process(
                () -> new ContextualProcessor<byte[], byte[], byte[], byte[]>() {
                    @Override
                    public void process(Record<byte[], byte[]> record) {
                        KeyValueStore<byte[], byte[]> store = context().getStateStore(name);
                        if (!readFirst || !Arrays.equals(store.get(record.key()), record.value())) {
                            store.put(record.key(), record.value());
                        }
                        context().forward(record);
                    }
                },
                Named.as("keep-" + name),
                name);
    }
}
