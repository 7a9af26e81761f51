package dev.tailwatch.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.SettingsException;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Keeps the settings in force up to date with the settings topic. */
public final class SettingsTopic {
    private final LiveSettings settings;

    public SettingsTopic(SharedReader reader, LiveSettings settings) {
        this.settings = settings;
        reader.subscribe(Set.of(Topic.SETTINGS), (topic, record) -> take(record));
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() == null) {
            throw new SettingsException("The record has no key. Use the portfolio's name.");
        }
        settings.accept(
                new String(record.key(), UTF_8), record.value() == null ? null : new String(record.value(), UTF_8));
    }
}
