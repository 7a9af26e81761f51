package dev.tailwatch.refit;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** Shares the cores between claims and refits, so that neither starves the other. A share is of one core for each stream thread. */
public final class RefitAllowance {
    private static final double SHARE_WHEN_BEHIND = 0.08;
    private static final double SHARE_WHEN_BUSY = 0.4;
    private static final double SHARE_WHEN_QUIET = 0.9;
    private static final long QUIET_MILLIS = 500;
    private static final long MOST_SAVED_NANOS = 100_000_000;

    /** The other portfolios do not pay for a slow refit in full. Its own portfolio does, by resting longer. */
    private static final long MOST_OWED_NANOS = 250_000_000;

    private final int threads;
    private final int cores;
    private final AtomicInteger tasksWithWork = new AtomicInteger();
    private volatile long lastChangeAt;

    public RefitAllowance(int threads, int cores) {
        this.threads = threads;
        this.cores = cores;
    }

    void changeSeen(long now) {
        if (lastChangeAt != now) {
            lastChangeAt = now;
        }
    }

    private double share(long now, boolean behind) {
        if (behind) {
            return SHARE_WHEN_BEHIND;
        }
        return now - lastChangeAt < QUIET_MILLIS
                ? SHARE_WHEN_BUSY
                : SHARE_WHEN_QUIET * Math.max(1, (double) cores / threads);
    }

    /** One task's part: it earns time as the clock runs, and may overdraw by one refit. */
    final class Account {
        private long nanos;
        private long earnedUntil;
        private boolean hasWork;

        void earn(long now, boolean behind, boolean work) {
            setHasWork(work);
            double mine = Math.min(1, (double) threads / Math.max(1, tasksWithWork.get()));
            add(share(now, behind) * mine * 1e6 * Math.max(0, now - earnedUntil));
            earnedUntil = now;
        }

        boolean hasTimeLeft() {
            return nanos > 0;
        }

        /** A negative time gives back what an estimate took too much. */
        void spend(Duration time) {
            add((double) -time.toNanos());
        }

        private void add(double more) {
            nanos = (long) Math.max(-MOST_OWED_NANOS, Math.min(MOST_SAVED_NANOS, nanos + more));
        }

        void setHasWork(boolean work) {
            if (work != hasWork) {
                hasWork = work;
                tasksWithWork.addAndGet(work ? 1 : -1);
            }
        }
    }
}
