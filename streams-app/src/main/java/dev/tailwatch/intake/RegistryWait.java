package dev.tailwatch.intake;

import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Daemons;
import dev.tailwatch.wire.registry.SchemaRegistry;
import dev.tailwatch.wire.registry.SchemaRegistry.SchemaId;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the schema registry on threads of its own, one for each partition that waits, so that no stream thread does. */
public final class RegistryWait implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryWait.class);
    private static final Duration ASK_AGAIN_AFTER = Duration.ofSeconds(1);
    private static final Duration SLOW = Duration.ofSeconds(5);

    private final Settings settings;
    private final @Nullable SchemaRegistry registry;
    private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("schema-registry"));
    private final Set<Question> open = ConcurrentHashMap.newKeySet();

    private static final class Question {
        final long askedAt = System.nanoTime();
        volatile @Nullable String trouble;

        /** An ordinary look-up is no reason, or each new schema would make the monitor unready for a moment. */
        @Nullable
        String reason() {
            return trouble == null && System.nanoTime() - askedAt > SLOW.toNanos()
                    ? "The schema registry is slow to answer."
                    : trouble;
        }
    }

    public RegistryWait(Settings settings) {
        this.settings = settings;
        registry = SchemaRegistry.of(settings);
    }

    /** The main consumer of a stream thread. With a registry, {@link IntakeProcessor} works with no other. */
    public Consumer<byte[], byte[]> consumer(Map<String, Object> config) {
        return registry == null
                ? new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                : new HoldingConsumer(config, settings, this);
    }

    /** Why a partition of this instance is waiting, or null if none is. */
    public @Nullable String reason() {
        return open.stream()
                .map(Question::reason)
                .filter(Objects::nonNull)
                .findAny()
                .orElse(null);
    }

    SchemaRegistry.@Nullable Entry remembered(SchemaId id) {
        return Objects.requireNonNull(registry).remembered(id);
    }

    /** Asks for {@code needed} until it is answered, and then for the others for as long as the registry answers. */
    Future<?> ask(SchemaId needed, Collection<SchemaId> others, Map<SchemaId, SchemaRegistry.Entry> answers) {
        SchemaRegistry asked = Objects.requireNonNull(registry);
        return threads.submit(() -> {
            answers.put(needed, await(asked, needed));
            // A failure here ends the task, and the record that needs the schema asks again.
            for (SchemaId other : others) {
                if (!answers.containsKey(other) && !Thread.currentThread().isInterrupted()) {
                    answers.put(other, asked.find(other));
                }
            }
            return null;
        });
    }

    private SchemaRegistry.Entry await(SchemaRegistry asked, SchemaId id) throws InterruptedException {
        Question question = new Question();
        open.add(question);
        try {
            while (true) {
                try {
                    return asked.find(id);
                } catch (RuntimeException failure) {
                    String trouble = failure instanceof ClusterException
                            ? failure.getMessage()
                            : "Cannot read the schema registry's answer (" + ClusterException.rootMessage(failure)
                                    + ").";
                    if (question.trouble == null) {
                        LOG.warn("A record with schema id {} waits, and so do those behind it. {}", id.id(), trouble);
                    }
                    question.trouble = trouble;
                    Thread.sleep(ASK_AGAIN_AFTER.toMillis());
                }
            }
        } finally {
            open.remove(question);
        }
    }

    /** Call once the consumers are closed. */
    @Override
    public void close() {
        threads.shutdownNow();
    }
}
