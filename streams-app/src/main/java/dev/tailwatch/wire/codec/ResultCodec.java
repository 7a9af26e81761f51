package dev.tailwatch.wire.codec;

import dev.tailwatch.schema.Alert;
import dev.tailwatch.schema.Assessment;
import dev.tailwatch.schema.Experience;
import dev.tailwatch.schema.HistoryPoint;
import dev.tailwatch.schema.Reject;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.registry.SchemaRegistry;
import dev.tailwatch.wire.stored.ReleasedSchemas;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** The bytes of a result record, in the format of {@code topics.format}. Keys are always UTF-8 text. Thread-safe. */
public final class ResultCodec {
    /** Kafka's usual limit of 1 MiB, less room for the key and the headers. */
    private static final int MOST_BYTES = 1_000_000;

    private enum Format {
        JSON,
        AVRO
    }

    /** Apart from the codec, so that a monitor that writes JSON never parses them. */
    static final class Schemas {
        static final Map<Topic, Schema> BY_TOPIC = Map.of(
                Topic.ASSESSMENTS, Assessment.getClassSchema(),
                Topic.HISTORY, HistoryPoint.getClassSchema(),
                Topic.ALERTS, Alert.getClassSchema(),
                Topic.REJECTS, Reject.getClassSchema(),
                Topic.STATUS, dev.tailwatch.schema.Tally.getClassSchema(),
                Topic.EXPERIENCE, Experience.getClassSchema());

        /** Today's schemas, and those that earlier releases' records were written with. */
        static final Map<Long, Schema> BY_FINGERPRINT = Stream.concat(BY_TOPIC.values().stream(), ReleasedSchemas.all())
                .collect(Collectors.toUnmodifiableMap(
                        SchemaNormalization::parsingFingerprint64, schema -> schema, (todays, same) -> todays));

        private Schemas() {}
    }

    private final Format format;
    private final @Nullable SchemaRegistry registry;
    private final Map<String, byte[]> headers = new ConcurrentHashMap<>();

    private ResultCodec(Format format, @Nullable SchemaRegistry registry) {
        this.format = format;
        this.registry = registry;
    }

    public static ResultCodec of(Settings settings) {
        return new ResultCodec(
                settings.section("topics").get("format").or(Format.JSON, format -> format.choice(Format.class)),
                SchemaRegistry.of(settings));
    }

    /** Registers the topic's schema now, if it needs that, so that no later write depends on the registry. */
    public void prepare(Topic topic, String topicName) {
        Schema schema = writerSchema(topic);
        if (schema != null) {
            header(topicName, schema);
        }
    }

    /** Encodes a record that Jackson can write. Throws if Kafka would refuse it, which would stop the whole topology. */
    public byte[] write(Topic topic, String topicName, Object result) {
        Schema schema = writerSchema(topic);
        return fitting(
                schema == null
                        ? Json.bytes(result)
                        : JsonToAvro.write(header(topicName, schema), schema, Json.MAPPER.valueToTree(result)));
    }

    /** The same bytes, unless they are too many for a record. */
    public static byte[] fitting(byte[] value) {
        if (value.length > MOST_BYTES) {
            throw new IllegalArgumentException("It takes " + value.length + " bytes, and a record holds " + MOST_BYTES);
        }
        return value;
    }

    private @Nullable Schema writerSchema(Topic topic) {
        return format == Format.AVRO ? Schemas.BY_TOPIC.get(topic) : null;
    }

    private byte[] header(String topicName, Schema schema) {
        return headers.computeIfAbsent(
                topicName,
                name -> registry == null
                        ? AvroFraming.singleObjectHeader(schema)
                        : AvroFraming.confluentHeader(registry.register(name + "-value", schema)));
    }

    /** The record as JSON, whichever format it was written in. Waits if that needs a registry that is away. */
    public byte[] json(Topic topic, byte[] value) {
        AvroFraming framing = AvroFraming.of(value);
        if (framing == null) {
            return value;
        }
        try {
            Schema writer = framing == AvroFraming.CONFLUENT ? registered(value) : known(value);
            Object result = AvroValues.read(writer, value, framing.headerLength(), (schema, plain) -> plain);
            return Json.bytes(Objects.requireNonNullElse(result, Map.of()));
        } catch (IOException e) {
            throw new UncheckedIOException("An Avro record of " + topic.key() + " is unreadable: " + e.getMessage(), e);
        }
    }

    private static Schema known(byte[] value) throws IOException {
        Schema writer = Schemas.BY_FINGERPRINT.get(AvroFraming.fingerprint(value));
        if (writer == null) {
            throw new IOException("this release does not know its schema. Run the release that wrote it.");
        }
        return writer;
    }

    private Schema registered(byte[] value) throws IOException {
        int id = AvroFraming.schemaId(value);
        if (registry != null && registry.await(id) instanceof SchemaRegistry.Avro avro) {
            return avro.schema();
        }
        throw new IOException("schema id " + id + " is unknown. Set schema_registry as the monitor that wrote it did.");
    }

    public <T> T read(Topic topic, byte[] value, Class<T> type) {
        return Json.read(json(topic, value), type);
    }
}
