package dev.tailwatch.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.ClusterException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Confluent Schema Registry, with its answers remembered. Thread-safe. */
public final class SchemaRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
    private static final int SCHEMA_NOT_FOUND = 40403;
    private static final int MOST_REMEMBERED = 1_000;
    private static final int MOST_REFERENCES = 100;
    private static final Duration UNKNOWN_FOR = Duration.ofSeconds(2);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

    /** What an id stands for. */
    public sealed interface Entry {}

    /** The body of the record is Avro binary. */
    public record Avro(Schema schema) implements Entry {}

    /** The body of the record is JSON text. */
    public record JsonSchema(JsonNode schema) implements Entry {}

    /** The record cannot be read. {@code why} finishes the sentence "Schema id 7 ...", with a remedy. */
    public record Unusable(String why, long askedAtNanos) implements Entry {
        Unusable(String why) {
            this(why, System.nanoTime());
        }
    }

    /**
     * Each context of a registry numbers its own schemas, so an id needs the subject that it was sent under.
     *
     * @param subject leads the registry to the right context; empty for the default one
     */
    public record SchemaId(int id, String subject) {}

    private final RegistryHttp http;
    private final Map<SchemaId, Entry> entries = new ConcurrentHashMap<>();

    private SchemaRegistry(RegistryHttp http) {
        this.http = http;
    }

    /** The registry that the settings name, if any. It is not called until it is needed. */
    public static @Nullable SchemaRegistry of(Settings settings) {
        return settings.section("schema_registry").orNull(section -> new SchemaRegistry(new RegistryHttp(section)));
    }

    /** The answer that is remembered, with no call. An unknown id is soon forgotten, since it may have been imported. */
    public @Nullable Entry remembered(SchemaId id) {
        Entry entry = entries.get(id);
        return entry instanceof Unusable old && System.nanoTime() - old.askedAtNanos() > UNKNOWN_FOR.toNanos()
                ? null
                : entry;
    }

    /**
     * Looks up a schema id, unless the answer is remembered.
     *
     * @throws ClusterException if the registry does not say, which includes refusing our credentials
     */
    public Entry find(SchemaId id) {
        Entry entry = remembered(id);
        if (entry == null) {
            entry = fetch(id.id, id.subject);
            if (entries.size() >= MOST_REMEMBERED) {
                entries.values().removeIf(known -> known instanceof Unusable);
            }
            if (entries.size() < MOST_REMEMBERED) {
                entries.put(id, entry);
            }
        }
        return entry;
    }

    /** Like {@link #find}, but waits for as long as the registry is away. */
    public Entry await(int id) {
        return patiently(() -> find(new SchemaId(id, "")));
    }

    private Entry fetch(int id, String subject) {
        String path = "/schemas/ids/" + id;
        RegistryHttp.Answer answer =
                http.call(subject.isEmpty() ? path : path + "?subject=" + URLEncoder.encode(subject, UTF_8), null);
        if (answer.status() != 200 && !subject.isEmpty()) {
            // The producer may name its subjects in another way.
            answer = http.call(path, null);
        }
        // Any other 404 comes from a wrong path or a proxy, and says nothing about the record.
        if (answer.body().path("error_code").asInt() == SCHEMA_NOT_FOUND) {
            return new Unusable("is not in the schema registry. Check that the producer uses the same registry.");
        }
        JsonNode found = schemaIn(answer);
        String type = found.path("schemaType").asText("AVRO");
        if (type.equals("JSON")) {
            return new JsonSchema(tree(found.get("schema").asText()));
        }
        if (!type.equals("AVRO")) {
            return new Unusable("is of type " + Text.quoted(type) + ". Send Avro or JSON.");
        }
        try {
            Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
            return new Avro(parse(found, parser, new HashSet<>()));
        } catch (ClusterException away) {
            throw away;
        } catch (RuntimeException | StackOverflowError e) {
            // Avro's parser throws several kinds, and recurses once per named type.
            return new Unusable("is not a usable Avro schema (" + Text.quoted(ClusterException.rootMessage(e))
                    + "). Register a valid one.");
        }
    }

    /** A schema that cannot be read declares nothing, and the record is still JSON. */
    private static JsonNode tree(String schema) {
        try {
            return Json.MAPPER.readTree(schema);
        } catch (JsonProcessingException unreadable) {
            return Json.MAPPER.missingNode();
        }
    }

    /** The schema as its .avsc file has it. Avro's compiler adds a property to every string and map. */
    private static String asShipped(Schema schema) {
        return schema.toString()
                .replace(",\"avro.java.string\":\"String\"", "")
                .replace("{\"type\":\"string\"}", "\"string\"");
    }

    private Schema parse(JsonNode found, Schema.Parser parser, Set<String> seen) {
        for (JsonNode reference : found.path("references")) {
            String path = versions(reference.path("subject").asText()) + "/"
                    + reference.path("version").asInt() + "?deleted=true";
            if (seen.add(path)) {
                if (seen.size() > MOST_REFERENCES) {
                    throw new AvroRuntimeException("it has over " + MOST_REFERENCES + " references");
                }
                RegistryHttp.Answer answer = http.call(path, null);
                if (answer.status() == 404) {
                    throw new AvroRuntimeException("a schema that it refers to is gone");
                }
                parse(schemaIn(answer), parser, seen);
            }
        }
        return parser.parse(found.get("schema").asText());
    }

    private JsonNode schemaIn(RegistryHttp.Answer answer) {
        if (answer.status() != 200 || !answer.body().path("schema").isTextual()) {
            throw http.unusable(answer + " and no schema");
        }
        return answer.body();
    }

    /**
     * The schema's id under a subject, waiting for as long as the registry is away. It is registered only if it is not
     * there, so an operator may register it beforehand and grant only read access.
     *
     * @throws ClusterException if the registry refuses
     */
    public int register(String subject, Schema schema) {
        byte[] request = Json.bytes(Map.of("schema", schema.toString()));
        RegistryHttp.Answer answer = patiently(() -> http.call(subject(subject), request));
        if (answer.status() == 404) {
            answer = patiently(() -> http.call(subject(subject), Json.bytes(Map.of("schema", asShipped(schema)))));
        }
        if (answer.status() == 404) {
            answer = patiently(() -> http.call(versions(subject), request));
        }
        if (answer.status() != 200 || !answer.body().path("id").isInt()) {
            throw new ClusterException(
                    "The schema registry refused the subject %s (%s). Check the schema_registry settings, its access rights and the subject's compatibility."
                            .formatted(subject, answer),
                    null);
        }
        int id = answer.body().get("id").asInt();
        entries.put(new SchemaId(id, ""), new Avro(schema));
        return id;
    }

    private static String subject(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    private static String versions(String subject) {
        return subject(subject) + "/versions";
    }

    private static <T> T patiently(Supplier<T> call) {
        for (long pause = 100; ; pause = Math.min(pause * 2, LONGEST_PAUSE.toMillis())) {
            try {
                return call.get();
            } catch (ClusterException away) {
                if (pause == 100) {
                    LOG.warn("{} Waiting for it.", away.getMessage());
                }
                try {
                    Thread.sleep(pause);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw away;
                }
            }
        }
    }
}
