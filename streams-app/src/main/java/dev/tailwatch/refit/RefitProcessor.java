package dev.tailwatch.refit;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.book.BookStore;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.wire.kafka.Output;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Files each change in its portfolio's book, and drives the task's {@link Scheduler} by the wall clock, so that a silent
 * topic still alerts.
 *
 * @param <V> the verdicts of the rules
 */
public final class RefitProcessor<V> implements Processor<String, ClaimChange, String, Output<RefitNews<V>>> {
    private static final Duration SCHEDULE_EVERY = Duration.ofMillis(50);
    private static final Duration COLLECT_EVERY = Duration.ofMillis(10);
    private static final Duration TIDY_EVERY = Duration.ofSeconds(1);

    /** What lives from one start of the task to its next stop. */
    private record Task<V>(ProcessorContext<?, ?> context, BookStore books, Scheduler<V> scheduler) {}

    private final RefitContext shared;
    private final int partitions;
    private final Judge<V> judge;
    private final Consumer<ProcessingContext> commitSoon;
    private @Nullable Task<V> task;

    /** {@code partitions} is the number of tasks that the portfolios are spread over. {@code commitSoon} hurries an urgent result out. */
    public RefitProcessor(RefitContext shared, int partitions, Judge<V> judge, Consumer<ProcessingContext> commitSoon) {
        this.commitSoon = commitSoon;
        this.partitions = partitions;
        this.shared = shared;
        this.judge = judge;
    }

    public static StoreBuilder<?> scheduleStore() {
        return Schedules.builder();
    }

    @Override
    public void init(ProcessorContext<String, Output<RefitNews<V>>> context) {
        // A task that is revived after a failed transaction starts again from its stores.
        close();
        BookStore books = new BookStore(
                context.getStateStore(BookStore.NAME),
                shared.paneMemory(),
                shared.snapshotMemory(),
                context.currentSystemTimeMs());
        Schedules schedules = new Schedules(context);
        schedules.all().stream()
                .filter(schedule -> !schedule.isEmpty() || schedule.isOutOfDate())
                .forEach(schedule -> shared.portfolios().add(schedule.portfolio));
        task = new Task<>(
                context,
                books,
                new Scheduler<>(
                        shared,
                        books,
                        schedules,
                        new TaskGroups(
                                shared.settings().file(),
                                shared.peers(),
                                context.taskId().partition(),
                                partitions),
                        new Publisher<>(context, shared),
                        portfolio -> judge.prepare(context, portfolio),
                        () -> commitSoon.accept(context)));
        context.schedule(
                SCHEDULE_EVERY,
                PunctuationType.WALL_CLOCK_TIME,
                now -> task().scheduler.tick(now));
        context.schedule(
                COLLECT_EVERY,
                PunctuationType.WALL_CLOCK_TIME,
                now -> task().scheduler.betweenTicks(now));
        context.schedule(TIDY_EVERY, PunctuationType.WALL_CLOCK_TIME, now -> {
            task().books.tidy(now);
            task().scheduler.reportSlowPortfolios(now);
        });
    }

    @Override
    public void process(Record<String, ClaimChange> record) {
        ClaimChange change = record.value();
        if (change.isRemoval()) {
            task().scheduler.removeIfEmpty(record.key(), task().context.currentSystemTimeMs());
            return;
        }
        if (!Objects.equals(change.before(), change.after())) {
            task().books.apply(change);
        }
        task().scheduler.note(record.key(), change, task().context.currentSystemTimeMs());
    }

    private Task<V> task() {
        return requireNonNull(task);
    }

    @Override
    public void close() {
        if (task != null) {
            task.scheduler.close();
            task.books.close();
            task = null;
        }
    }
}
