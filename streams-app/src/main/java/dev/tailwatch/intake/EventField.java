package dev.tailwatch.intake;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of a claim event. */
enum EventField {
    CLAIM_ID,
    SOURCE,
    PORTFOLIO,
    OCCURRED_AT,
    AMOUNT,
    VERSION,
    STATUS,
    REPORTED_AT,
    CURRENCY,
    EVENT_ID,
    LIMIT,
    TRUNCATION_BOUND,
    COMPONENTS;

    private static final Map<String, EventField> BY_KEY = new HashMap<>();

    static {
        for (EventField field : values()) {
            BY_KEY.put(field.key, field);
        }
    }

    /** Its name in JSON, Avro and the settings. */
    final String key = name().toLowerCase(Locale.ROOT);

    static @Nullable EventField named(String key) {
        return BY_KEY.get(key);
    }
}
