package dev.tailwatch.intake.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.feed.ConnectSchemas;
import dev.tailwatch.intake.feed.Encoding;
import dev.tailwatch.intake.feed.JsonSchemas;
import dev.tailwatch.schema.ClaimEvent;
import dev.tailwatch.settings.Setting;
import dev.tailwatch.wire.codec.AvroFraming;
import dev.tailwatch.wire.codec.AvroValues;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.registry.SchemaRegistry;
import dev.tailwatch.wire.registry.SchemaRegistry.SchemaId;
import dev.tailwatch.wire.stored.ReleasedSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Reads a key or a value, in JSON or either framing of Avro, into maps, lists and plain values. */
final class RecordReader {

    /**
     * A record's content.
     *
     * @param fields null if the record says that it has none
     * @param typed a schema has declared its dates and decimals
     * @param blank if it is a null row and no tombstone, the columns that are known, all null
     */
    record Content(
            @Nullable Map<?, ?> fields,
            boolean typed,
            @Nullable Map<?, ?> blank) {
        Content(@Nullable Map<?, ?> fields, boolean typed) {
            this(fields, typed, null);
        }
    }

    private static final byte[] JSON_NULL = "null".getBytes(UTF_8);

    private final String topic;

    private final @Nullable Function<SchemaId, SchemaRegistry.Entry> registry;
    private final Map<Long, Schema> byFingerprint = new HashMap<>();

    /** {@code schemaFiles} are foreign schemas that single-object records may have been written with. */
    RecordReader(@Nullable Function<SchemaId, SchemaRegistry.Entry> registry, String topic, Setting schemaFiles) {
        this.topic = topic;
        this.registry = registry;
        Schema own = ClaimEvent.getClassSchema();
        remember(own);
        // Producers go on writing with the schema of the release that they were built on.
        ReleasedSchemas.all()
                .filter(released -> released.getFullName().equals(own.getFullName()))
                .forEach(this::remember);
        Schema.Parser parser = new Schema.Parser();
        for (Setting file : schemaFiles.items()) {
            String path = file.text();
            try {
                remember(parser.parse(Files.readString(Path.of(path), UTF_8)));
            } catch (IOException | RuntimeException e) {
                throw file.error("cannot be read as an Avro schema (" + Text.quoted(ClusterException.rootMessage(e))
                        + "). Name an .avsc file.");
            }
        }
    }

    private void remember(Schema schema) {
        byFingerprint.put(SchemaNormalization.parsingFingerprint64(schema), schema);
    }

    Content key(byte[] bytes) {
        return read(bytes, "-key");
    }

    Content value(byte[] bytes) {
        return Arrays.equals(bytes, JSON_NULL) ? new Content(null, false, Map.of()) : read(bytes, "-value");
    }

    private Content read(byte[] bytes, String subjectSuffix) {
        AvroFraming framing = AvroFraming.of(bytes);
        if (framing == null) {
            return json(bytes);
        }
        if (framing == AvroFraming.SINGLE_OBJECT) {
            Schema writer = byFingerprint.get(AvroFraming.fingerprint(bytes));
            if (writer == null) {
                throw new InvalidClaimException("The Avro record's schema is unknown (fingerprint %016x)."
                                .formatted(AvroFraming.fingerprint(bytes))
                        + " Write it with ClaimEvent.avsc, or list its schema under feed.avro_schemas.");
            }
            return avro(writer, bytes, framing);
        }
        int id = AvroFraming.schemaId(bytes);
        SchemaRegistry.Entry entry = registered(id, topic + subjectSuffix);
        if (entry instanceof SchemaRegistry.Unusable unusable) {
            throw new InvalidClaimException("Schema id " + id + " " + unusable.why());
        }
        if (entry instanceof SchemaRegistry.Avro avro) {
            return avro(avro.schema(), bytes, framing);
        }
        Content content = json(Arrays.copyOfRange(bytes, framing.headerLength(), bytes.length));
        JsonNode schema = ((SchemaRegistry.JsonSchema) entry).schema();
        return new Content((Map<?, ?>) JsonSchemas.marked(content.fields(), schema, schema), content.typed());
    }

    private SchemaRegistry.Entry registered(int id, String subject) {
        if (registry == null) {
            throw new InvalidClaimException(
                    "The record names schema id " + id + " and no registry is set. Set schema_registry.url.");
        }
        return registry.apply(new SchemaId(id, subject));
    }

    private static Content json(byte[] bytes) {
        Map<?, ?> record = JsonEvents.object(bytes);
        Object payload = record.get("payload");
        if (ConnectSchemas.isWrapper(record) && (payload == null || payload instanceof Map)) {
            Object schema = record.get("schema");
            return new Content(
                    (Map<?, ?>) ConnectSchemas.marked(payload, schema),
                    schema instanceof Map,
                    payload == null ? ConnectSchemas.blank(schema) : null);
        }
        return new Content(record, false);
    }

    /** Fields are matched by name afterwards, which resolves any writer's schema against ours. */
    private static Content avro(Schema writer, byte[] bytes, AvroFraming framing) {
        Object record;
        try {
            record = AvroValues.read(writer, bytes, framing.headerLength(), RecordReader::marked);
        } catch (IOException e) {
            throw new InvalidClaimException(
                    "The Avro record is unreadable: " + e.getMessage() + ". Check the producer's serializer.");
        }
        if (record != null && !(record instanceof Map)) {
            throw new InvalidClaimException("The Avro value is not a record. Send each claim as one record.");
        }
        return new Content((Map<?, ?>) record, true);
    }

    private static Object marked(Schema schema, Object value) {
        if (!schema.hasProps() || !(value instanceof Long || value instanceof byte[])) {
            return value;
        }
        String logicalType = schema.getProp("logicalType");
        return Encoding.declared(
                logicalType == null ? schema.getProp("connect.name") : logicalType,
                schema.getObjectProp("scale"),
                value);
    }
}
