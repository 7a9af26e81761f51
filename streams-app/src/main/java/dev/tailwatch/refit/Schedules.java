package dev.tailwatch.refit;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** The schedule of each portfolio of one task, in memory and in the store that takes them through a crash. */
final class Schedules {
    private static final String STORE = "watches";

    private final KeyValueStore<String, byte[]> store;
    private final Map<String, RefitSchedule> byPortfolio = new HashMap<>();

    Schedules(ProcessorContext<?, ?> context) {
        long now = context.currentSystemTimeMs();
        store = context.getStateStore(STORE);
        try (KeyValueIterator<String, byte[]> all = store.all()) {
            all.forEachRemaining(
                    stored -> byPortfolio.put(stored.key, RefitSchedule.read(stored.key, stored.value, now)));
        }
    }

    /** One small value a portfolio. The cache makes it one changelog record a commit. */
    static StoreBuilder<KeyValueStore<String, byte[]>> builder() {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
                .withCachingEnabled()
                .withLoggingEnabled(Map.of("segment.bytes", "4194304"));
    }

    RefitSchedule of(String portfolio) {
        return byPortfolio.computeIfAbsent(portfolio, RefitSchedule::new);
    }

    void ifPresent(String portfolio, Consumer<RefitSchedule> action) {
        Optional.ofNullable(byPortfolio.get(portfolio)).ifPresent(action);
    }

    Collection<RefitSchedule> all() {
        return byPortfolio.values();
    }

    long count(Predicate<RefitSchedule> which) {
        return all().stream().filter(which).count();
    }

    void remove(String portfolio) {
        byPortfolio.remove(portfolio);
        store.delete(portfolio);
    }

    void save(RefitSchedule schedule) {
        store.put(schedule.portfolio, schedule.write());
    }
}
