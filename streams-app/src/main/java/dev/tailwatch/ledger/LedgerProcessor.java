package dev.tailwatch.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.schema.stored.StoredChange;
import dev.tailwatch.schema.stored.StoredClaim;
import dev.tailwatch.schema.stored.StoredEntry;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.wire.Initializer;
import dev.tailwatch.wire.Output;
import dev.tailwatch.wire.StoredClaims;
import dev.tailwatch.wire.TaskTally;
import java.nio.ByteBuffer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Keeps the winning version of each claim, and tells its portfolio what to take out and what to put in. */
public final class LedgerProcessor implements Processor<String, byte[], String, Output<byte[]>> {
    public static final String STAGE = "ledger";

    private final LiveSettings settings;
    private ProcessorContext<String, Output<byte[]>> context;
    private KeyValueStore<Bytes, byte[]> ledger;
    private TaskTally<byte[]> tally;

    public LedgerProcessor(LiveSettings settings) {
        this.settings = settings;
    }

    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STAGE), Serdes.Bytes(), Serdes.ByteArray());
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Output<byte[]>> context) {
        this.context = context;
        ledger = context.getStateStore(STAGE);
        tally = new TaskTally<>(STAGE, context);
        RetentionSweep sweep =
                new RetentionSweep(ledger, settings, (identity, dropped) -> emit(identity, dropped, null));
        context.schedule(RetentionSweep.STEP_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> sweep.step(Days.of(now)));
    }

    @Override
    public void process(Record<String, byte[]> record) {
        Bytes identity = Bytes.wrap(record.key().getBytes(UTF_8));
        StoredEntry entry = StoredClaims.ENTRY.read(record.value());
        byte[] stored = ledger.get(identity);
        StoredClaim before = null;
        if (stored != null) {
            StoredEntry current = StoredClaims.ENTRY.read(stored);
            ClaimId id = ClaimId.fromBytes(identity.get(), 0, identity.get().length);
            ClaimUpdate winner =
                    overtaken(entry, current) ? null : update(id, entry).superseding(update(id, current));
            if (winner == null) {
                rememberLaterRepeat(identity, entry, current);
                tally.count(TaskTally.Outcome.IGNORED);
                return;
            }
            entry.setVersion(winner.version());
            before = current.getClaim();
        }
        StoredClaim after = entry.getClaim();
        if (after != null && RetentionSweep.isExpired(after, settings, Days.of(context.currentSystemTimeMs()))) {
            after = null;
            ledger.delete(identity);
        } else {
            ledger.put(identity, stored == null ? record.value() : StoredClaims.ENTRY.write(entry));
        }
        if (before != null && after != null && !before.getPortfolio().equals(after.getPortfolio())) {
            emit(identity, before, null);
            emit(identity, null, after);
            tally.count(TaskTally.Outcome.MOVED);
        } else {
            emit(identity, before, after);
            tally.count(TaskTally.Outcome.APPLIED);
        }
    }

    /**
     * Without a version the later arrival wins. Within an input partition that is the later offset; across two, which
     * are read in no fixed order, it is the later timestamp.
     */
    private static boolean overtaken(StoredEntry entry, StoredEntry current) {
        return entry.getVersion() == null
                && entry.getPartition() != current.getPartition()
                && entry.getSentAt() < current.getSentAt();
    }

    /** If A, B, A are sent and the second A is read before B, then B must lose to it. */
    private void rememberLaterRepeat(Bytes identity, StoredEntry repeat, StoredEntry current) {
        if (repeat.getVersion() == null && repeat.getSentAt() > current.getSentAt()) {
            repeat.setVersion(current.getVersion());
            ledger.put(identity, StoredClaims.ENTRY.write(repeat));
        }
    }

    private static ClaimUpdate update(ClaimId id, StoredEntry entry) {
        return new ClaimUpdate(id, entry.getVersion(), StoredClaims.claimOrNull(id, entry.getClaim()));
    }

    private void emit(Bytes identity, @Nullable StoredClaim before, @Nullable StoredClaim after) {
        StoredClaim either = after != null ? after : before;
        if (either != null) {
            byte[] change = StoredClaims.CHANGE.write(new StoredChange(ByteBuffer.wrap(identity.get()), before, after));
            context.forward(Output.onward(either.getPortfolio(), change, context.currentSystemTimeMs()));
        }
    }
}
