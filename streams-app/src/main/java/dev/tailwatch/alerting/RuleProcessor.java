package dev.tailwatch.alerting;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.refit.Freshness;
import dev.tailwatch.refit.Judge;
import dev.tailwatch.refit.RefitContext;
import dev.tailwatch.refit.RefitNews;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.wire.kafka.Placement;
import dev.tailwatch.wire.kafka.Result;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Runs each portfolio's {@link AlertCycle} in the topology. A state and its alert commit in one transaction. */
public final class RuleProcessor implements Processor<String, RefitNews<Verdicts>, String, Result> {
    public static final String STORE = "rule-states";

    private static final Duration LISTEN_EVERY = Duration.ofSeconds(1);

    /** After a start, claims that came while the monitor was down get this long to be read. */
    private static final double GRACE_SECONDS = 60;

    /** A portfolio's states after a step and the alerts of that step, ready to be written. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Advanced(Instant heardAt, boolean stateless, byte[] cycle, List<byte[]> alerts) {}

    private final RefitContext shared;
    private final LiveSettings settings;
    private final int partitions;
    private final Map<String, Instant> heardAt = new HashMap<>();
    private final Map<String, List<Rule>> lastBroken = new HashMap<>();

    /** The portfolios whose silence is past its limit during the grace, and which therefore must not pass for ok. */
    private final Set<String> withheld = new HashSet<>();

    private @Nullable ProcessorContext<String, Result> context;
    private @Nullable CycleStore store;
    private Instant startedAt = Instant.EPOCH;

    /** {@code partitions} is the number of tasks that the portfolios are spread over. */
    public RuleProcessor(RefitContext shared, int partitions) {
        this.shared = shared;
        settings = shared.settings();
        this.partitions = partitions;
    }

    public static StoreBuilder<KeyValueStore<String, byte[]>> store() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray());
    }

    /** Judges a refit from a copy of the rules' states. The processor that calls it must be connected to the {@link #store}. */
    public static Judge<Verdicts> judge() {
        return (task, portfolio) -> {
            byte[] stored = new CycleStore(task.getStateStore(STORE)).get(portfolio);
            Instant now = Instant.ofEpochMilli(task.currentSystemTimeMs());
            return refit -> cycle(portfolio, stored, now).judge(refit);
        };
    }

    private static AlertCycle cycle(String portfolio, byte @Nullable [] stored, Instant now) {
        return stored == null ? new AlertCycle(portfolio, now) : CycleFormat.read(portfolio, stored);
    }

    @Override
    public void init(ProcessorContext<String, Result> context) {
        this.context = context;
        CycleStore cycles = new CycleStore(context.getStateStore(STORE));
        store = cycles;
        startedAt = Instant.ofEpochMilli(context.currentSystemTimeMs());
        heardAt.clear();
        lastBroken.clear();
        withheld.clear();
        cycles.portfolios().forEach(name -> heardAt.put(name, cycle(name, cycles.get(name), startedAt).heardAt));
        context.schedule(LISTEN_EVERY, PunctuationType.WALL_CLOCK_TIME, time -> listen(Instant.ofEpochMilli(time)));
    }

    @Override
    public void process(Record<String, RefitNews<Verdicts>> record) {
        Instant now = Instant.ofEpochMilli(requireNonNull(context).currentSystemTimeMs());
        Instant changedAt = record.value().changedAt();
        Verdicts verdicts = record.value().verdicts();
        boolean awaited = isAwaited(record.key());
        if (verdicts != null) {
            lastBroken.put(record.key(), List.of());
            boolean stateless = advance(record.key(), now, cycle -> cycle.apply(verdicts, changedAt, awaited, now));
            if (verdicts.emptied && verdicts.isOfRefit() && !awaited && stateless) {
                forget(record.key());
            }
        } else if (record.value().gone() == RefitNews.Gone.GROUP) {
            advance(record.key(), now, cycle -> cycle.listen(List.of(), now));
            forget(record.key());
        } else if (record.value().gone() == RefitNews.Gone.PORTFOLIO) {
            advance(record.key(), now, cycle -> cycle.closeEmptied(awaited, now));
            if (!awaited) {
                forget(record.key());
            }
        } else if (heardAt.containsKey(record.key())) {
            advance(record.key(), now, cycle -> {
                cycle.heardAt = changedAt;
                return List.of();
            });
        }
    }

    private boolean isAwaited(String portfolio) {
        return settings.file().portfolioNames().contains(portfolio);
    }

    private void forget(String portfolio) {
        requireNonNull(store).delete(portfolio);
        heardAt.remove(portfolio);
        lastBroken.remove(portfolio);
    }

    /** Goes to the store only for a portfolio whose broken rules on silence are not those of a moment ago. */
    private void listen(Instant now) {
        awaitFirstClaims(now);
        double running = Duration.between(startedAt, now).toMillis() / 1000.0;
        for (String portfolio : List.copyOf(heardAt.keySet())) {
            Instant heard = requireNonNull(heardAt.get(portfolio));
            List<Rule> rules = settings.of(portfolio).rules();
            List<Rule> broken = rules.stream()
                    .filter(rule -> rule.kind() == Rule.Kind.SILENCE && SilenceRule.isBroken(rule, heard, now))
                    .toList();
            boolean settled = broken.stream().allMatch(rule -> running >= Math.min(GRACE_SECONDS, rule.limit()));
            if (settled ? withheld.remove(portfolio) : withheld.add(portfolio)) {
                long until = settled
                        ? 0
                        : startedAt.plusSeconds(2 * (long) GRACE_SECONDS).toEpochMilli();
                requireNonNull(context).forward(Freshness.silenceWithheld(portfolio, until, now.toEpochMilli()));
            }
            if (settled && !broken.equals(lastBroken.get(portfolio))) {
                lastBroken.put(portfolio, broken);
                advance(portfolio, now, cycle -> cycle.listen(rules, now));
            }
        }
    }

    /** A feed that never starts is silent too. The task that would get a named portfolio's claims listens for them. */
    private void awaitFirstClaims(Instant now) {
        int own = requireNonNull(context).taskId().partition();
        for (String portfolio : settings.file().portfolioNames()) {
            if (!heardAt.containsKey(portfolio)
                    && Placement.of(portfolio, partitions) == own
                    && settings.of(portfolio).rules().stream().anyMatch(rule -> rule.kind() == Rule.Kind.SILENCE)) {
                advance(portfolio, now, cycle -> List.of());
            }
        }
    }

    /**
     * A step that fails changes nothing. The refit that publishes the failure has the rules judged again.
     *
     * @return whether the step has left no rule with a state
     */
    private boolean advance(String portfolio, Instant now, Function<AlertCycle, List<Alert>> step) {
        CycleStore cycles = requireNonNull(store);
        byte[] before = cycles.get(portfolio);
        Advanced after = shared.failures().attempt(portfolio, "the alerts", () -> {
            AlertCycle cycle = cycle(portfolio, before, now);
            List<byte[]> alerts = step.apply(cycle).stream()
                    .map(alert -> shared.encoder().apply(Topic.ALERTS, alert))
                    .toList();
            return new Advanced(cycle.heardAt, cycle.states.isEmpty(), CycleFormat.write(cycle), alerts);
        });
        if (after == null) {
            return false;
        }
        for (byte[] alert : after.alerts) {
            requireNonNull(context)
                    .forward(new Record<>(portfolio, new Result(Topic.ALERTS, alert), now.toEpochMilli()));
        }
        heardAt.put(portfolio, after.heardAt);
        if (!Arrays.equals(before, after.cycle)) {
            cycles.put(portfolio, after.cycle);
        }
        return after.stateless;
    }
}
