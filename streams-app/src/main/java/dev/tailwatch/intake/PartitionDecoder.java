package dev.tailwatch.intake;

import dev.tailwatch.intake.event.EventDecoder;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.AvroFraming;
import dev.tailwatch.wire.registry.SchemaRegistry;
import dev.tailwatch.wire.registry.SchemaRegistry.SchemaId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Decodes one partition's records in order, as far as the registry's answers are at hand, and asks for the rest. */
final class PartitionDecoder {
    private static final class Unanswered extends RuntimeException {
        final SchemaId id;

        Unanswered(SchemaId id) {
            super(null, null, false, false);
            this.id = id;
        }
    }

    private final RegistryWait registry;
    private final EventDecoder decoder;

    /** The registry may forget an answer before the records that asked for it are fetched again, so these are kept. */
    private final Map<SchemaId, SchemaRegistry.Entry> answers = new ConcurrentHashMap<>();

    private long answersLastUntil = -1;
    private Future<?> asking = CompletableFuture.completedFuture(null);

    PartitionDecoder(Settings settings, RegistryWait registry) {
        this.registry = registry;
        decoder = EventDecoder.of(settings, this::answer);
    }

    private SchemaRegistry.Entry answer(SchemaId id) {
        SchemaRegistry.Entry entry = answers.get(id);
        entry = entry == null ? registry.remembered(id) : entry;
        if (entry == null) {
            throw new Unanswered(id);
        }
        return entry;
    }

    boolean isWaiting() {
        return !asking.isDone();
    }

    void stopWaiting() {
        asking.cancel(true);
    }

    /** Gives each record its {@link Decoded} header, up to the first that must wait. Returns how many have one. */
    int decode(List<ConsumerRecord<byte[], byte[]>> records) {
        if (isWaiting()) {
            return 0;
        }
        for (int i = 0; i < records.size(); i++) {
            ConsumerRecord<byte[], byte[]> record = records.get(i);
            if (record.offset() > answersLastUntil && !answers.isEmpty()) {
                answers.clear();
            }
            try {
                record.headers().add(Decoded.by(decoder, record.key(), record.value(), record.headers()));
            } catch (Unanswered unanswered) {
                ask(unanswered.id, records.subList(i, records.size()));
                return i;
            }
        }
        return records.size();
    }

    /** Asks for the later values' schemas too, or a run of records with ids of their own would each be fetched twice. */
    private void ask(SchemaId needed, List<ConsumerRecord<byte[], byte[]>> waiting) {
        if (waiting.get(0).offset() > answersLastUntil) {
            answersLastUntil = waiting.get(waiting.size() - 1).offset();
        }
        List<SchemaId> later = waiting.stream()
                .filter(record -> record.value() != null && AvroFraming.of(record.value()) == AvroFraming.CONFLUENT)
                .map(record -> new SchemaId(AvroFraming.schemaId(record.value()), record.topic() + "-value"))
                .distinct()
                .toList();
        asking = registry.ask(needed, later, answers);
    }
}
