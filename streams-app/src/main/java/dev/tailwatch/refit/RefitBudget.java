package dev.tailwatch.refit;

import java.util.concurrent.atomic.AtomicInteger;

/** Shares the stream threads' time between claims and refits, so that neither starves the other. */
public final class RefitBudget {
    private static final double SHARE_WHEN_BEHIND = 0.08;
    private static final double SHARE_WHEN_BUSY = 0.4;
    private static final double SHARE_WHEN_QUIET = 0.9;
    private static final long QUIET_MILLIS = 500;
    private static final long MOST_SAVED_NANOS = 50_000_000;

    private final int threads;
    private final AtomicInteger tasksWithWork = new AtomicInteger();
    private volatile long lastChangeAt;

    public RefitBudget(int threads) {
        this.threads = threads;
    }

    /** One task's part: it earns time as the clock runs, and may overdraw by one refit. */
    final class Account {
        private long nanos;
        private long earnedUntil;
        private boolean hasWork;

        void changeSeen(long now) {
            if (lastChangeAt != now) {
                lastChangeAt = now;
            }
        }

        void earn(long now, boolean behind, boolean work) {
            setHasWork(work);
            double share =
                    behind ? SHARE_WHEN_BEHIND : now - lastChangeAt < QUIET_MILLIS ? SHARE_WHEN_BUSY : SHARE_WHEN_QUIET;
            double mine = share * Math.min(1, (double) threads / Math.max(1, tasksWithWork.get()));
            nanos = (long) Math.min((double) MOST_SAVED_NANOS, nanos + mine * 1e6 * Math.max(0, now - earnedUntil));
            earnedUntil = now;
        }

        /** A claim among the largest may borrow, so that it does not queue behind routine refits. */
        boolean allows(boolean urgent) {
            return nanos > (urgent ? -4 * MOST_SAVED_NANOS : 0);
        }

        void spend(long spent) {
            nanos -= spent;
        }

        void setHasWork(boolean work) {
            if (work != hasWork) {
                hasWork = work;
                tasksWithWork.addAndGet(work ? 1 : -1);
            }
        }
    }
}
