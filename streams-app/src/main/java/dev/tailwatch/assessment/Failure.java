package dev.tailwatch.assessment;

import dev.tailwatch.book.SnapshotExpiredException;
import dev.tailwatch.claim.Text;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A fault in the program, as opposed to claims that cannot support a figure.
 *
 * @param what a phrase such as "the measure ruin_1y"
 */
public record Failure(String what, Throwable cause) {

    static final String ADVICE =
            "A figure, a doubt or an alert may be missing. This is a fault in the program: the log names the error, so please report it.";

    private static final int MOST_NAMED = 3;

    /** The first sentence of the doubt that some failures give. */
    static String problem(List<String> what) {
        int named = Math.min(MOST_NAMED, what.size());
        return "Tailwatch failed on " + String.join(", ", what.subList(0, named))
                + (named < what.size() ? " and " + Text.count(what.size() - named) + " more." : ".");
    }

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
