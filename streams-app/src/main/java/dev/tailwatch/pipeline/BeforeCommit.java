package dev.tailwatch.pipeline;

import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Lets a processor forward records at some time before its task next commits.
 *
 * <p>Kafka Streams has no public hook for this, but it empties every store's cache before a commit, which is how a
 * cached KTable emits. So a request is an entry in a cache, and is answered when that entry leaves it.
 */
final class BeforeCommit {
    private static final String REQUEST = "";

    private final KeyValueStore<String, String> store;
    private final Runnable action;
    private final boolean cached;
    private boolean requested;

    /** Call from {@code init}, in a processor that is connected to the {@link #store} of this name. */
    BeforeCommit(ProcessorContext<?, ?> context, String storeName, Runnable action) {
        store = context.getStateStore(storeName);
        InternalProcessorContext<?, ?> task = (InternalProcessorContext<?, ?>) context;
        ProcessorNode<?, ?, ?, ?> own = task.currentNode();
        this.action = action;
        cached = ((CachedStateStore<?, ?>) store)
                .setFlushListener(
                        request -> {
                            ProcessorNode<?, ?, ?, ?> interrupted = task.currentNode();
                            task.setCurrentNode(own);
                            try {
                                requested = false;
                                action.run();
                            } finally {
                                task.setCurrentNode(interrupted);
                            }
                        },
                        false);
    }

    /** It has no changelog and no files, so a task that has only this is still stateless. */
    static StoreBuilder<KeyValueStore<String, String>> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.String())
                .withCachingEnabled()
                .withLoggingDisabled();
    }

    /** If caches are full or switched off, the action runs before this returns. */
    void request() {
        if (!cached) {
            action.run();
        } else if (!requested) {
            requested = true;
            store.put(REQUEST, REQUEST);
        }
    }
}
