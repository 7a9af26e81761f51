package dev.tailwatch.delivery;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How the attempts on one receiver have gone, and so when the next may be made. */
final class Attempts {
    private static final Logger LOG = LoggerFactory.getLogger(Attempts.class);
    private static final long FIRST_BACKOFF_MS = 500;
    private static final long LONGEST_BACKOFF_MS = 60_000;

    private final String receiver;
    private final Counter deliveredAlerts;
    private final Counter failedAttempts;
    private long notBeforeNanos = System.nanoTime();

    long delivered;
    int failures;
    boolean gone;

    @Nullable
    String problem;

    @Nullable
    Instant lastDeliveredAt;

    Attempts(String receiver, MeterRegistry metrics) {
        this.receiver = receiver;
        deliveredAlerts = Counter.builder("tailwatch.delivery.alerts")
                .description("Alerts that a receiver has taken")
                .tag("receiver", receiver)
                .register(metrics);
        failedAttempts = Counter.builder("tailwatch.delivery.failures")
                .description("Attempts that failed")
                .tag("receiver", receiver)
                .register(metrics);
    }

    /** Doubles with each failure up to a minute; the second half is random, so that senders spread out. */
    static Duration backoff(int failures) {
        long ceiling = Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS << Math.min(failures - 1, 20));
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1));
    }

    boolean mayTry() {
        return !gone && System.nanoTime() - notBeforeNanos >= 0;
    }

    /** Takes the end of an attempt. The next one waits at least for {@code pause}. */
    void record(Reply reply, Duration pause) {
        long wait = pause.toNanos();
        if (reply.problem() == null) {
            if (problem != null) {
                LOG.info("Receiver {} takes alerts again", receiver);
            }
            failures = 0;
        } else {
            if (!reply.problem().equals(problem)) {
                LOG.warn("Receiver {} is failing and its alerts are kept. {}", receiver, reply.problem());
            }
            failedAttempts.increment();
            wait = Math.max(wait, backoff(++failures).toNanos());
            wait = Math.max(wait, reply.retryAfter().toNanos());
        }
        problem = reply.problem();
        gone = reply.gone();
        notBeforeNanos = System.nanoTime() + wait;
    }

    void alertDelivered() {
        delivered++;
        deliveredAlerts.increment();
        lastDeliveredAt = Instant.now();
    }
}
