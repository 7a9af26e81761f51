package dev.tailwatch.assessment;

import dev.tailwatch.book.SnapshotExpiredException;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A fault in the program, as opposed to claims that cannot support a figure.
 *
 * @param what a phrase such as "the measure ruin_1y"
 */
public record Failure(String what, Throwable cause) {

    /** Runs a step, and gives any fault in it to {@code instead}. An expired snapshot is no fault, and passes through. */
    public static <T> T catching(String what, Supplier<T> step, Function<Failure, T> instead) {
        try {
            return step.get();
        } catch (SnapshotExpiredException e) {
            throw e;
        } catch (RuntimeException | StackOverflowError | AssertionError e) {
            return instead.apply(new Failure(what, e));
        }
    }
}
