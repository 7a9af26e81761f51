package dev.tailwatch.web.routes;

import dev.tailwatch.web.http.Problem;
import dev.tailwatch.whatif.Allowance;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs costly requests one at a time, so that together they take one core at most, and one allowance of memory. */
final class RequestQueue {
    static final int MOST_WAITING = 8;

    private final Semaphore places = new Semaphore(1 + MOST_WAITING);
    private final Semaphore turn = new Semaphore(1, true);
    private final Duration time;
    private final long bytes;

    interface Work<T> {
        T run(Allowance allowance) throws InterruptedException, ExecutionException, TimeoutException;
    }

    RequestQueue(Duration time, long bytes) {
        this.time = time;
        this.bytes = bytes;
    }

    <T> T run(Work<T> work) throws InterruptedException, ExecutionException, TimeoutException {
        if (!places.tryAcquire()) {
            throw busy();
        }
        try {
            if (!turn.tryAcquire(time.toMillis(), TimeUnit.MILLISECONDS)) {
                throw busy();
            }
            try {
                return work.run(new Allowance(time, bytes));
            } finally {
                turn.release();
            }
        } finally {
            places.release();
        }
    }

    private static Problem busy() {
        return Problem.unavailable("Other what-ifs and look-ups are under way on this instance. Try again.");
    }
}
