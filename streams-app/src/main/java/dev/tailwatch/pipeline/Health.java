package dev.tailwatch.pipeline;

import org.jspecify.annotations.Nullable;

/**
 * How this instance's topology is doing.
 *
 * @param detail a sentence on why it is not running, or empty
 * @param lag records not yet processed by any instance, on the claims topic and between stages, where it is
 *     an estimate. Null until known.
 */
public record Health(State state, String detail, @Nullable Long lag) {

    /** Only {@code RUNNING} is ready; only {@code FAILED} is not live. */
    public enum State {
        STARTING,
        RESTORING,
        RUNNING,
        WAITING,
        FAILED
    }
}
