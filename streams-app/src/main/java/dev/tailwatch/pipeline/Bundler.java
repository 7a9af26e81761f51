package dev.tailwatch.pipeline;

import dev.tailwatch.schema.stored.StoredBundle;
import dev.tailwatch.wire.kafka.Initializer;
import dev.tailwatch.wire.kafka.Placement;
import dev.tailwatch.wire.stored.StoredFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Gathers the records for each task of the next stage into bundles, keyed by that task's partition. Kafka's cost is per
 * record. Every bundle leaves in the transaction that read its claims, so nothing is lost and nothing waits longer.
 */
final class Bundler<T> implements Processor<String, T, Integer, byte[]> {
    static final StoredFormat<StoredBundle> FORMAT =
            new StoredFormat<>(StoredBundle::new, StoredBundle::customEncode, StoredBundle::customDecode);

    /** Kafka Streams may work through a hundred bundles before it looks at the clock, and must still commit in time. */
    private static final int FULL_AT_RECORDS = 32;

    private static final int FULL_AT_BYTES = 32 * 1024;

    private static final class Bundle {
        final StoredBundle records = new StoredBundle(new ArrayList<>(), new ArrayList<>());
        private int bytes;

        void add(String key, byte[] value) {
            records.getKeys().add(key);
            records.getValues().add(ByteBuffer.wrap(value));
            bytes += key.length() + value.length;
        }

        boolean isFull() {
            return records.getKeys().size() >= FULL_AT_RECORDS || bytes >= FULL_AT_BYTES;
        }
    }

    private final BundleFormat<T> format;
    private final int partitions;
    private final String reminderStore;
    private final BiConsumer<T, ProcessingContext> onTaken;
    private final Map<Integer, Bundle> unsent = new HashMap<>();
    private ProcessorContext<Integer, byte[]> context;
    private BeforeCommit sendRest;

    /** {@code onTaken} sees each record, and may ask the task for a commit. */
    Bundler(BundleFormat<T> format, int partitions, String reminderStore, BiConsumer<T, ProcessingContext> onTaken) {
        this.onTaken = onTaken;
        this.format = format;
        this.partitions = partitions;
        this.reminderStore = reminderStore;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<Integer, byte[]> context) {
        this.context = context;
        // A task that is revived after a failed transaction reads these claims again.
        unsent.clear();
        sendRest = new BeforeCommit(context, reminderStore, () -> {
            unsent.forEach(this::send);
            unsent.clear();
        });
    }

    @Override
    public void process(Record<String, T> record) {
        Integer partition = Placement.of(record.key(), partitions);
        Bundle bundle = unsent.computeIfAbsent(partition, any -> new Bundle());
        bundle.add(record.key(), format.writer().apply(record.value()));
        if (bundle.isFull()) {
            unsent.remove(partition);
            send(partition, bundle);
        } else {
            sendRest.request();
        }
        onTaken.accept(record.value(), context);
    }

    @Override
    public void close() {
        sendRest.cancel();
    }

    /** A bundle of one record. */
    static byte[] alone(String key, byte[] value) {
        Bundle bundle = new Bundle();
        bundle.add(key, value);
        return FORMAT.write(bundle.records);
    }

    private void send(Integer partition, Bundle bundle) {
        context.forward(new Record<>(partition, FORMAT.write(bundle.records), context.currentSystemTimeMs()));
    }
}
