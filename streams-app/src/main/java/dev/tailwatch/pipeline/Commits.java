package dev.tailwatch.pipeline;

import java.time.Duration;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Decides when a stream thread commits: 100 ms after its last commit, a second during a backlog, and at once for a large
 * claim, but only while commits have taken less than half of its time. A distant broker so gets fewer and larger ones.
 *
 * <p>Kafka Streams' own interval is fixed, so it is set as long as is safe and the commits are asked for.
 */
final class Commits {
    private static final long USUAL_NANOS = Duration.ofMillis(100).toNanos();
    private static final long BEHIND_NANOS = Duration.ofSeconds(1).toNanos();
    private static final int TIME_PER_COMMIT_TIME = 2;

    private static final long MOST_SAVED_NANOS = Duration.ofSeconds(1).toNanos();

    /** Lets a large claim cross its stages without a rest, although other claims have used the time up. */
    private static final long MOST_BORROWED_NANOS = Duration.ofSeconds(3).toNanos();

    /** A longer wait for the broker is an outage, which the commits after it are not to pay for. */
    private static final long MOST_CHARGED_NANOS = Duration.ofSeconds(3).toNanos();

    private static final Duration LOOK_EVERY = Duration.ofMillis(20);

    /** A commit covers all the tasks of a thread. */
    private final class OfThread {
        boolean open;
        boolean urgent;
        long endedAt = clock.getAsLong();
        long earnedUntil = endedAt;
        long allowed = MOST_SAVED_NANOS;

        void earn(long now) {
            allowed = Math.min(MOST_SAVED_NANOS, allowed + (now - earnedUntil) / TIME_PER_COMMIT_TIME);
            earnedUntil = now;
        }
    }

    @SuppressWarnings("ThreadLocalUsage") // The threads are those of this pipeline, and end with it.
    private final ThreadLocal<OfThread> threads = ThreadLocal.withInitial(OfThread::new);

    private final BooleanSupplier behind;
    private final LongSupplier clock;
    private final boolean intervalChosen;

    /** Sets the configuration's interval, unless the user has. Then only large claims ask for a commit. */
    Commits(Properties config, BooleanSupplier behind, LongSupplier nanoClock) {
        this.behind = behind;
        clock = nanoClock;
        long longest = StreamsSettings.transactionTimeout(config).toMillis() / 2;
        intervalChosen = config.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, longest) != null;
    }

    /** This thread has begun a transaction. */
    void begun() {
        threads.get().open = true;
    }

    /** This thread has work for a large claim, which is worth a commit of its own unless there is a backlog. */
    void hurry(ProcessingContext task) {
        threads.get().urgent = true;
        askIfDue(task);
    }

    /** Runs a part of a commit, and counts its time. */
    void timed(Runnable part) {
        OfThread own = threads.get();
        long start = clock.getAsLong();
        own.earn(start);
        try {
            part.run();
        } finally {
            own.allowed -= Math.min(MOST_CHARGED_NANOS, clock.getAsLong() - start);
        }
    }

    /** This thread's transaction is over, whoever asked for that. */
    void ended() {
        OfThread own = threads.get();
        own.open = false;
        own.urgent = false;
        own.endedAt = clock.getAsLong();
    }

    boolean isDue() {
        OfThread own = threads.get();
        if (!own.open && !BeforeCommit.isAwaited()) {
            return false;
        }
        long now = clock.getAsLong();
        own.earn(now);
        boolean backlog = behind.getAsBoolean();
        boolean rested = !intervalChosen && now - own.endedAt >= (backlog ? BEHIND_NANOS : USUAL_NANOS);
        return (rested && own.allowed > 0) || (own.urgent && !backlog && own.allowed > -MOST_BORROWED_NANOS);
    }

    /** A processor for each task, which only watches the clock. */
    <K, V> ProcessorSupplier<K, V, Void, Void> clock() {
        return () -> new Processor<>() {
            @Override
            public void init(ProcessorContext<Void, Void> context) {
                context.schedule(LOOK_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> askIfDue(context));
            }

            @Override
            public void process(Record<K, V> ignored) {}
        };
    }

    private void askIfDue(ProcessingContext task) {
        if (isDue()) {
            task.commit();
        }
    }
}
