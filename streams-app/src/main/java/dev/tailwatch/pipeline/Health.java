package dev.tailwatch.pipeline;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How this instance's topology is doing.
 *
 * @param detail a sentence on why it is not running, or empty
 * @param lag records not yet processed by any instance, on the claims topic and between stages, where it is
 *     an estimate. Null until known.
 * @param delay how long the oldest of them has been seen waiting
 * @param stale a sentence on why no portfolio's figures can be taken for current, if none can
 */
public record Health(
        State state,
        String detail,
        @Nullable Long lag,
        Duration delay,
        List<Stall> stalls,
        @Nullable String stale) {

    /** Only {@code RUNNING} is ready; only {@code FAILED} is not live. */
    public enum State {
        STARTING,
        RESTORING,
        RUNNING,
        WAITING,
        FAILED
    }

    /** A partition on which records wait, and none is processed. */
    public record Stall(String topic, int partition, String cause) {}

    /** With nothing known to wait. */
    public Health(State state, String detail, @Nullable Long lag) {
        this(state, detail, lag, Duration.ZERO, List.of(), state == State.RUNNING ? null : notRunning(detail));
    }

    static String notRunning(String detail) {
        return ("The monitor is not taking in all claims. " + detail).strip();
    }
}
