package dev.tailwatch.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.wire.codec.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The overrides of settings as JSON, and what a request's keys would make of them. */
record Overrides(LiveSettings settings) {
    /** An override written straight to the topic may be YAML. */
    ObjectNode of(String portfolio, @Nullable String sent) {
        return sent == null ? Json.MAPPER.createObjectNode() : plain(portfolio, sent);
    }

    private ObjectNode plain(String portfolio, String override) {
        return Json.read(settings.file().spelledPlainly(portfolio, override).getBytes(UTF_8), ObjectNode.class);
    }

    /** Read alone, a key is checked and comes back in its plain spelling. */
    private String plainKey(String portfolio, String key) {
        return plain(portfolio, Json.MAPPER.createObjectNode().putNull(key).toString())
                .fieldNames()
                .next();
    }

    ObjectNode merge(String portfolio, ObjectNode override, ObjectNode patch) {
        for (Map.Entry<String, JsonNode> entry : patch.properties()) {
            String key = plainKey(portfolio, entry.getKey());
            if (entry.getValue().isNull()) {
                override.remove(key);
            } else {
                override.set(key, entry.getValue());
            }
        }
        return override;
    }

    /** The settings that putting these keys would give. Nothing is changed. */
    PortfolioSettings tried(String portfolio, ObjectNode patch) {
        ObjectNode override = of(portfolio, settings.override(portfolio));
        JsonNode inForce = Json.read(settings.of(portfolio).json().getBytes(UTF_8), ObjectNode.class);
        for (Map.Entry<String, JsonNode> entry : patch.properties()) {
            String key = plainKey(portfolio, entry.getKey());
            // Figures that still have the setting would pass for figures without it.
            if (entry.getValue().isNull() && !override.has(key) && inForce.hasNonNull(key)) {
                throw Problem.badRequest(
                        "settings: " + key + " comes from the settings file, so a null or blank would leave"
                                + " it in force. Give the value to try, such as 0 for inflation or {\"treaties\": []} for reinsurance.");
            }
        }
        return settings.validate(portfolio, merge(portfolio, override, patch).toString());
    }
}
