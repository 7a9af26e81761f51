package dev.tailwatch.intake;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An input that could not be a claim, field for field as {@code Reject.avsc} documents it. Bytes are base64. */
public record Reject(
        String topic,
        int partition,
        long offset,
        Instant rejectedAt,
        String cause,
        @Nullable String key,
        @Nullable String value,
        boolean truncated,
        boolean ownFormat) {}
