package dev.tailwatch.pipeline;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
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
 * cached KTable emits. So a request is an entry in a cache, and is answered when that entry leaves it. That
 * rests on Kafka's internals, so every commit {@linkplain #checkAnswered checks} that it has happened.
 */
final class BeforeCommit {
    private static final String REQUEST = "";

    /** The open requests of a stream thread, each with the partition that its task was reading. */
    private static final ThreadLocal<Map<BeforeCommit, TopicPartition>> OPEN = ThreadLocal.withInitial(HashMap::new);

    private final ProcessorContext<?, ?> context;
    private final KeyValueStore<String, String> store;
    private final Runnable action;
    private final boolean cached;
    private boolean requested;

    /** Call from {@code init}, in a processor that is connected to the {@link #store} of this name. */
    BeforeCommit(ProcessorContext<?, ?> context, String storeName, Runnable action) {
        this.context = context;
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
                                cancel();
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
            String topic = context.recordMetadata().map(RecordMetadata::topic).orElse("");
            OPEN.get().put(this, new TopicPartition(topic, context.taskId().partition()));
            store.put(REQUEST, REQUEST);
        }
    }

    /** Call from {@code close}: a task that is closed without a commit reads its records again. */
    void cancel() {
        requested = false;
        OPEN.get().remove(this);
    }

    /** Whether a processor of this thread has records to forward. */
    static boolean isAwaited() {
        return !OPEN.get().isEmpty();
    }

    /** Throws if this thread, which is about to commit its place in these partitions, still holds records from one. */
    static void checkAnswered(Set<TopicPartition> committing) {
        for (TopicPartition partition : OPEN.get().values()) {
            if (committing.contains(partition)) {
                throw new IllegalStateException("Kafka Streams began a commit of " + partition
                        + " without emptying its caches, which would lose claims. Nothing was committed. Run Tailwatch with the"
                        + " Kafka Streams that it comes with.");
            }
        }
    }
}
