package dev.tailwatch.ledger;

import dev.tailwatch.claim.Arrival;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.LedgerInput;
import dev.tailwatch.claim.LedgerOutput;
import dev.tailwatch.claim.NormalForm;
import dev.tailwatch.claim.Payments;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.wire.kafka.Initializer;
import dev.tailwatch.wire.kafka.Output;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the winning version of each claim, and tells its portfolio what to take out and what to put in. */
public final class LedgerProcessor implements Processor<String, LedgerInput, String, Output<LedgerOutput>> {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerProcessor.class);
    private static final Duration WARN_EVERY = Duration.ofMinutes(1);
    public static final String STORE = "ledger";
    private static final Duration STEP_EVERY = Duration.ofMillis(250);

    private final LiveSettings settings;
    private final SeenKeys seen;
    private final @Nullable String baseCurrency;

    private ProcessorContext<String, Output<LedgerOutput>> context;
    private Ledger ledger;
    private RetentionSweep sweep;
    private Renaming renaming;
    private long overruled;
    private long warnedAt;
    private TaskTally tally;
    private boolean fromFeed;

    public LedgerProcessor(LiveSettings settings, SeenKeys seen) {
        this.settings = settings;
        this.seen = seen;
        baseCurrency = settings.file().baseCurrency();
    }

    public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray());
    }

    /** The cache makes this one changelog record a commit, not one an input. */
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
        ledger = new Ledger(entries);
        tally = new TaskTally(context);
        sweep = new RetentionSweep(ledger, settings, dropped -> emit(dropped, null));
        renaming = new Renaming(ledger, this::rename);
        context.schedule(STEP_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> {
            fromFeed = false;
            entries.learnMoreKeys();
            renaming.step();
            sweep.step(Days.of(now));
        });
    }

    @Override
    public void process(Record<String, LedgerInput> record) {
        LedgerInput input = record.value();
        fromFeed = !(input instanceof LedgerInput.Renamed);
        if (input instanceof LedgerEntry entry) {
            renaming.notice(entry);
            enter(entry).count(tally);
        } else if (input instanceof LedgerInput.Uncounted second) {
            enter(second.entry());
        } else if (input instanceof LedgerInput.Renamed renamed) {
            adopt(renamed);
        } else if (input == LedgerInput.NoClaim.IGNORED) {
            tally.ignored();
        } else {
            tally.rejected();
        }
    }

    private record Effect(boolean applied, boolean revised, boolean moved) {
        void count(TaskTally tally) {
            if (applied) {
                tally.applied(revised, moved);
            } else {
                tally.ignored();
            }
        }
    }

    private Effect enter(LedgerEntry entry) {
        ClaimUpdate update = entry.update();
        LedgerEntry held = ledger.get(update.id(), update.transactionId());
        LedgerEntry.Outcome outcome = held == null ? new LedgerEntry.Outcome(entry, true) : decide(entry, held);
        Claim before = held == null ? null : held.standing();
        Claim after = outcome.kept().standing();
        // A new version number on the same content loses nothing.
        boolean revised = before != null && after != null && !after.equals(before);
        if (update.transactionId() == null && outcome.applied()) {
            return new Effect(true, revised, replace(before, outcome.kept()));
        }
        if (!outcome.kept().equals(held)) {
            ledger.put(outcome.kept());
        }
        return new Effect(
                outcome.applied(), revised, update.transactionId() != null && addUp(entry, outcome.applied()));
    }

    private LedgerEntry.Outcome decide(LedgerEntry entry, LedgerEntry held) {
        if (converts(entry, held)) {
            return new LedgerEntry.Outcome(entry, true);
        }
        Arrival.Order order = entry.arrival().comparedTo(held.arrival());
        if (order == Arrival.Order.SAID_TO_BE_EARLIER
                && entry.update().version() == null
                && entry.update().superseding(held.update()) != null) {
            warnOfOverruled(entry.update().id());
        }
        return entry.over(held, order);
    }

    /** The same version, sent again since the base currency was set. As a tie, it would lose to the larger amount. */
    private boolean converts(LedgerEntry entry, LedgerEntry held) {
        Claim sent = entry.update().claim();
        Claim stored = held.update().claim();
        return baseCurrency != null
                && sent != null
                && stored != null
                && !held.versionInherited()
                && entry.update().version() != null
                && Objects.equals(entry.update().version(), held.update().version())
                && baseCurrency.equals(sent.details().currency())
                && stored.details().currency() != null
                && !baseCurrency.equals(stored.details().currency());
    }

    private void warnOfOverruled(ClaimId id) {
        overruled++;
        long now = context.currentSystemTimeMs();
        if (now - warnedAt >= WARN_EVERY.toMillis()) {
            warnedAt = now;
            LOG.warn(
                    "An update of claim {} has no version, and was ignored because its producer's timestamp puts it before one"
                            + " from another partition ({} so far in this task). If that clock may be wrong, send versions, or set"
                            + " message.timestamp.type=LogAppendTime on the claims topic, and send the update again.",
                    Text.quoted(id.id()),
                    overruled);
        }
    }

    /** Brings a claim's total up to date after one of its payments. True if the claim changed portfolio. */
    private boolean addUp(LedgerEntry payment, boolean changed) {
        ClaimId id = payment.update().id();
        LedgerEntry total = ledger.get(id, null);
        // A repeat brings back an expired claim, if retention has since been lengthened.
        if (!changed && total != null && !total.expired()) {
            return false;
        }
        Claim sum = Payments.sum(
                ledger.payments(id).stream().map(LedgerEntry::update).toList());
        return replace(
                total == null ? null : total.standing(),
                new LedgerEntry(new ClaimUpdate(id, null, sum), payment.arrival(), payment.receivedDay()));
    }

    /** Stores a claim's new state, and tells its portfolio. True if it changed portfolio. */
    private boolean replace(@Nullable Claim before, LedgerEntry entry) {
        Claim claim = entry.standing();
        LedgerEntry kept = claim != null && sweep.isExpired(claim, Days.of(context.currentSystemTimeMs()))
                ? entry.asExpired()
                : entry;
        ledger.put(kept);
        Claim after = kept.standing();
        boolean moved = before != null && after != null && !before.portfolio().equals(after.portfolio());
        if (moved) {
            emit(before, null);
            emit(null, after);
        } else {
            emit(before, after);
        }
        return moved;
    }

    /** Puts a stored entry's names in normal form. Another id may belong to another task, which is sent the entry. */
    private void rename(LedgerEntry entry, ClaimUpdate normal) {
        ClaimUpdate stored = entry.update();
        if (!normal.id().equals(stored.id())) {
            List<LedgerEntry> payments = ledger.payments(stored.id());
            LedgerEntry total = ledger.get(stored.id(), null);
            if (total != null) {
                handOver(total, !payments.isEmpty());
            }
            payments.forEach(payment -> handOver(payment, false));
        } else if (stored.transactionId() == null) {
            replace(entry.standing(), entry.with(normal));
        } else {
            ledger.remove(entry);
            // The first release left the payments of an expired claim without their total, for a day at most.
            if (ledger.get(stored.id(), null) != null) {
                enterAgain(entry);
                addUp(entry, true);
            }
        }
    }

    private void handOver(LedgerEntry entry, boolean sum) {
        ledger.remove(entry);
        LedgerInput.Renamed renamed = new LedgerInput.Renamed(entry, sum);
        context.forward(Output.onward(renamed.key(), renamed, context.currentSystemTimeMs()));
    }

    /** The claim leaves its book here, not in the task that had it, so that the book is never without it. */
    private void adopt(LedgerInput.Renamed renamed) {
        LedgerEntry former = renamed.former();
        if (former.update().transactionId() == null) {
            emit(former.standing(), null);
        }
        if (!renamed.sum()) {
            enterAgain(former);
        }
    }

    private void enterAgain(LedgerEntry former) {
        enter(new LedgerEntry(
                NormalForm.of(former.update()),
                former.arrival().withoutPartition(),
                former.receivedDay(),
                former.versionInherited(),
                former.expired()));
    }

    private void emit(@Nullable Claim before, @Nullable Claim after) {
        Claim either = after != null ? after : before;
        if (either != null) {
            context.forward(Output.onward(
                    either.portfolio(), new ClaimChange(before, after, fromFeed), context.currentSystemTimeMs()));
        }
    }
}
