package dev.tailwatch.wire;

import dev.tailwatch.schema.stored.StoredTally;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** One task's count of outcomes. It commits with the records it counts, so a restart neither loses nor doubles any. */
public final class TaskTally<T> {
    private static final StoredFormat<StoredTally> FORMAT =
            new StoredFormat<>(StoredTally::new, StoredTally::customEncode, StoredTally::customDecode);
    private static final String KEY = "tally";
    private static final Duration PUBLISH_EVERY = Duration.ofMillis(200);

    private final ProcessorContext<String, Output<T>> context;
    private final KeyValueStore<String, byte[]> store;
    private final String task;
    private Tally tally = Tally.NONE;
    private Tally published = Tally.NONE;

    /** What can become of an input. A move is also applied. */
    public enum Outcome {
        APPLIED(new Tally(1, 0, 0, 0, 0, 0)),
        MOVED(new Tally(1, 0, 0, 1, 0, 0)),
        IGNORED(new Tally(0, 1, 0, 0, 0, 0)),
        REJECTED(new Tally(0, 0, 1, 0, 0, 0));

        @SuppressWarnings("ImmutableEnumChecker") // A record of longs.
        private final Tally one;

        Outcome(Tally one) {
            this.one = one;
        }
    }

    /** The cache makes this one changelog record a commit, not one an input. */
    public static StoreBuilder<KeyValueStore<String, byte[]>> store(String stage) {
        return Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(storeName(stage)), Serdes.String(), Serdes.ByteArray())
                .withCachingEnabled()
                .withLoggingEnabled(Map.of("segment.bytes", "1048576"));
    }

    private static String storeName(String stage) {
        return stage + "-tally";
    }

    public TaskTally(String stage, ProcessorContext<String, Output<T>> context) {
        this.context = context;
        store = context.getStateStore(storeName(stage));
        task = stage + "-" + context.taskId().partition();
        byte[] saved = store.get(KEY);
        if (saved != null) {
            StoredTally stored = FORMAT.read(saved);
            tally = new Tally(stored.getApplied(), stored.getIgnored(), stored.getRejected(), stored.getMoved(), 0, 0);
        }
        context.schedule(PUBLISH_EVERY, PunctuationType.WALL_CLOCK_TIME, this::publish);
    }

    public void count(Outcome outcome) {
        tally = tally.plus(outcome.one);
        store.put(
                KEY, FORMAT.write(new StoredTally(tally.applied(), tally.ignored(), tally.rejected(), tally.moved())));
    }

    private void publish(long now) {
        if (!tally.equals(published)) {
            published = tally;
            context.forward(Output.<T>result(Topic.STATUS, task, tally, now));
        }
    }
}
