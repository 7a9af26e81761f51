package dev.tailwatch.web.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.wire.codec.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One record of the settings topic, and what it did to a portfolio's settings.
 *
 * @param by the name of the token; null if there was none
 * @param via {@code api}, or {@code topic} for a record that something else wrote
 * @param override the record's text; null if it removed the override, or was refused
 * @param refused why the record changed nothing, if it was not valid
 */
public record SettingsChange(
        String portfolio,
        Instant changedAt,
        int partition,
        long offset,
        @Nullable String by,
        String via,
        List<Key> changes,
        @Nullable String override,
        @Nullable String refused) {

    /** A key whose effective value changed. A JSON null stands for not set. */
    public record Key(String key, JsonNode from, JsonNode to) {}

    static List<Key> between(PortfolioSettings before, PortfolioSettings after) {
        JsonNode from = Json.read(before.json().getBytes(UTF_8), JsonNode.class);
        JsonNode to = Json.read(after.json().getBytes(UTF_8), JsonNode.class);
        return Stream.of(from, to)
                .flatMap(JsonNode::propertyStream)
                .map(Map.Entry::getKey)
                .distinct()
                .sorted()
                .map(key -> new Key(key, valueOf(from, key), valueOf(to, key)))
                .filter(key -> !key.from.equals(key.to))
                .toList();
    }

    private static JsonNode valueOf(JsonNode settings, String key) {
        return Objects.requireNonNullElse(settings.get(key), Json.MAPPER.nullNode());
    }
}
