package dev.tailwatch.wire;

import dev.tailwatch.settings.Settings;

/** The bytes of a result record. Keys are always UTF-8 text. */
public final class ResultCodec {
    private ResultCodec() {}

    public static ResultCodec of(Settings settings) {
        return new ResultCodec();
    }

    /** Encodes a record that Jackson can write. */
    public byte[] write(Topic topic, String topicName, Object result) {
        return Json.bytes(result);
    }

    /** The record as JSON, whichever format it was written in. */
    public byte[] json(Topic topic, byte[] value) {
        return value;
    }

    public <T> T read(Topic topic, byte[] value, Class<T> type) {
        return Json.read(json(topic, value), type);
    }
}
