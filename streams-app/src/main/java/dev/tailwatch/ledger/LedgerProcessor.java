package dev.tailwatch.ledger;

import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.LedgerInput;
import dev.tailwatch.claim.LedgerOutput;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.wire.kafka.Initializer;
import dev.tailwatch.wire.kafka.Output;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** One task of the ledger: gives each input to the {@link Bookkeeper}, and does the ledger's own work between inputs. */
public final class LedgerProcessor implements Processor<String, LedgerInput, String, Output<LedgerOutput>> {
    public static final String STORE = "ledger";
    private static final Duration STEP_EVERY = Duration.ofMillis(250);

    private final LiveSettings settings;
    private final SeenKeys seen;

    private ProcessorContext<String, Output<LedgerOutput>> context;
    private Bookkeeper forFeed;
    private Migration migration;
    private TaskTally tally;

    public LedgerProcessor(LiveSettings settings, SeenKeys seen) {
        this.settings = settings;
        this.seen = seen;
    }

    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray());
    }

    /** Holds the task's counts and the {@link Migration}'s mark. The cache makes this one changelog record a commit, not one an input. */
    public static StoreBuilder<KeyValueStore<String, byte[]>> tallyStore() {
        return Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore(TaskTally.STORE), Serdes.String(), Serdes.ByteArray())
                .withCachingEnabled()
                .withLoggingEnabled(Map.of("segment.bytes", "1048576"));
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Output<LedgerOutput>> context) {
        this.context = context;
        Entries entries = new Entries(context.getStateStore(STORE), seen);
        Ledger ledger = new Ledger(entries);
        tally = new TaskTally(context);
        forFeed = bookkeeper(ledger, true);
        Bookkeeper forMonitor = bookkeeper(ledger, false);
        RetentionSweep sweep = new RetentionSweep(ledger, settings, forMonitor);
        migration = new Migration(
                ledger, forMonitor, context.getStateStore(TaskTally.STORE), renamed -> forward(renamed.key(), renamed));
        context.schedule(STEP_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> {
            entries.learnMoreKeys();
            migration.step();
            sweep.step(Days.of(now));
        });
    }

    private Bookkeeper bookkeeper(Ledger ledger, boolean fromFeed) {
        return new Bookkeeper(ledger, settings, context::currentSystemTimeMs, (before, after) -> {
            ClaimChange change = new ClaimChange(before, after, fromFeed);
            forward(change.claim().portfolio(), change);
        });
    }

    @Override
    public void process(Record<String, LedgerInput> record) {
        LedgerInput input = record.value();
        if (input instanceof LedgerEntry entry) {
            migration.notice(entry);
            tally.count(forFeed.enter(entry));
        } else if (input instanceof LedgerInput.Uncounted second) {
            forFeed.enter(second.entry());
        } else if (input instanceof LedgerInput.Renamed renamed) {
            migration.adopt(renamed);
        } else if (input == LedgerInput.NoClaim.IGNORED) {
            tally.ignored();
        } else {
            tally.rejected();
        }
    }

    private void forward(String key, LedgerOutput output) {
        context.forward(Output.onward(key, output, context.currentSystemTimeMs()));
    }
}
