package dev.tailwatch.ledger;

import dev.tailwatch.claim.LedgerOutput;
import dev.tailwatch.schema.stored.StoredTally;
import dev.tailwatch.wire.kafka.Output;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.stored.StoredFormat;
import java.time.Duration;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;

/** One task's count of outcomes. It commits with the records it counts, so a restart neither loses nor doubles any. */
final class TaskTally {
    static final String STORE = "tallies";
    static final StoredFormat<StoredTally> FORMAT =
            new StoredFormat<>(StoredTally::new, StoredTally::customEncode, StoredTally::customDecode);

    private static final String KEY = "tally";
    private static final Duration PUBLISH_EVERY = Duration.ofMillis(200);

    private final ProcessorContext<String, Output<LedgerOutput>> context;
    private final KeyValueStore<String, byte[]> store;
    private final StoredTally counts;
    private Tally published = Tally.NONE;

    TaskTally(ProcessorContext<String, Output<LedgerOutput>> context) {
        this.context = context;
        store = context.getStateStore(STORE);
        byte[] saved = store.get(KEY);
        counts = saved == null ? new StoredTally() : FORMAT.read(saved);
        context.schedule(PUBLISH_EVERY, PunctuationType.WALL_CLOCK_TIME, this::publish);
    }

    void count(Bookkeeper.Effect effect) {
        if (!effect.applied()) {
            ignored();
            return;
        }
        counts.setApplied(counts.getApplied() + 1);
        counts.setRevised(counts.getRevised() + (effect.revised() ? 1 : 0));
        counts.setMoved(counts.getMoved() + (effect.moved() ? 1 : 0));
        save();
    }

    void ignored() {
        counts.setIgnored(counts.getIgnored() + 1);
        save();
    }

    void rejected() {
        counts.setRejected(counts.getRejected() + 1);
        save();
    }

    private void save() {
        store.put(KEY, FORMAT.write(counts));
    }

    private void publish(long now) {
        Tally tally = new Tally(
                counts.getApplied(),
                counts.getIgnored(),
                counts.getRejected(),
                counts.getRevised(),
                counts.getMoved(),
                0,
                0);
        if (!tally.equals(published)) {
            published = tally;
            context.forward(Output.<LedgerOutput>result(
                    Topic.STATUS, "ledger-" + context.taskId().partition(), tally, now));
        }
    }
}
