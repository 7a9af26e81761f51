package dev.tailwatch.wire.kafka;

import org.jspecify.annotations.Nullable;

/**
 * A record on its way to one of the result topics.
 *
 * @param content null deletes the key from a compacted topic. A stage that must outlive a failure to encode gives bytes.
 */
public record Result(Topic topic, @Nullable Object content) {}
