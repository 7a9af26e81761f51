package dev.tailwatch.refit;

import dev.tailwatch.wire.kafka.Daemons;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads on which this instance assesses snapshots. Each of the two priorities has a lane, so that neither waits for the other. */
public final class RefitPool implements AutoCloseable {
    /** Work that takes longer is slow, and its lane gets another thread meanwhile. */
    static final Duration SLOW = Duration.ofMillis(500);

    private static final int JOBS_PER_WORKER = 8;

    private final int workers;
    private final List<ThreadPoolExecutor> owned = new ArrayList<>();
    private final Lane routine;
    private final Lane urgent;

    /** Each lane has {@code workers} threads, and up to as many again while some are taken by slow work. */
    public RefitPool(int workers) {
        this.workers = workers;
        routine = threads("refit");
        urgent = threads("urgent-refit");
    }

    /** Runs everything on an executor that the caller drives. */
    public RefitPool(int workers, Executor executor) {
        this.workers = workers;
        routine = new Lane(executor, threads -> {});
        urgent = new Lane(executor, threads -> {});
    }

    private Lane threads(String name) {
        // The lane admits a bounded number of jobs, so the queue needs no bound of its own.
        ThreadPoolExecutor executor = new ThreadPoolExecutor(
                workers, 2 * workers, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Daemons.named(name));
        owned.add(executor);
        return new Lane(executor, executor::setCorePoolSize);
    }

    public Lane lane(boolean isUrgent) {
        return isUrgent ? urgent : routine;
    }

    /** Call often: gives a lane another thread for each job that has turned out slow. */
    void makeRoom() {
        routine.resize();
        urgent.resize();
    }

    @Override
    public void close() {
        owned.forEach(ThreadPoolExecutor::shutdownNow);
    }

    /** A queue and its threads. */
    public final class Lane {
        private final Executor executor;
        private final IntConsumer setThreads;
        private final Set<Work<?>> jobs = new HashSet<>();
        private int threads = workers;

        private Lane(Executor executor, IntConsumer setThreads) {
            this.executor = executor;
            this.setThreads = setThreads;
        }

        /** Ask before taking a snapshot. Work that is known to be slow is never given every thread. */
        public synchronized boolean hasRoom(boolean slow) {
            return jobs.size() < JOBS_PER_WORKER * workers && (!slow || slowJobs() < workers);
        }

        public <T> Work<T> submit(boolean slow, Supplier<T> work) {
            Work<T> job = new Work<>(slow);
            synchronized (this) {
                jobs.add(job);
                resize();
            }
            executor.execute(() -> {
                job.run(work);
                synchronized (this) {
                    jobs.remove(job);
                }
            });
            return job;
        }

        private synchronized void resize() {
            int wanted = workers + Math.min(workers, slowJobs());
            if (wanted != threads) {
                threads = wanted;
                setThreads.accept(wanted);
            }
        }

        private int slowJobs() {
            return (int) jobs.stream().filter(Work::isSlow).count();
        }
    }

    /** One piece of work. Cancelling its result keeps it from starting, but does not stop it once it has. */
    public static final class Work<T> {
        private final CompletableFuture<T> result = new CompletableFuture<>();
        private final boolean knownSlow;
        private volatile @Nullable Long startedAt;
        private volatile @Nullable Long endedAt;

        private Work(boolean knownSlow) {
            this.knownSlow = knownSlow;
        }

        private void run(Supplier<T> work) {
            if (result.isDone()) {
                return;
            }
            startedAt = System.nanoTime();
            try {
                T value = work.get();
                endedAt = System.nanoTime();
                result.complete(value);
            } catch (RuntimeException | Error fault) {
                endedAt = System.nanoTime();
                result.completeExceptionally(fault);
            }
        }

        public CompletableFuture<T> result() {
            return result;
        }

        boolean hasStarted() {
            return startedAt != null;
        }

        /** How long it has run, without its time in the queue. */
        Duration time() {
            Long start = startedAt;
            Long end = endedAt;
            return start == null ? Duration.ZERO : Duration.ofNanos((end == null ? System.nanoTime() : end) - start);
        }

        private boolean isSlow() {
            return knownSlow || time().compareTo(SLOW) > 0;
        }
    }
}
