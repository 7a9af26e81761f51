package dev.tailwatch.math;

/**
 * The data do not support the figure asked for: too few claims, equal excesses, no convergence.
 *
 * <p>The message is the reason, worded for an actuary. A wrong argument, such as a probability of 2, is an {@link
 * IllegalArgumentException} instead.
 */
public final class UndefinedException extends RuntimeException {

    /**
     * Creates the exception, without a stack trace: it is an answer about the data, not a fault in the program.
     *
     * @param reason why there is no figure, in lower case and without a full stop
     */
    public UndefinedException(String reason) {
        super(reason, null, false, false);
    }

    /** {@return why there is no figure} */
    public String reason() {
        return String.valueOf(getMessage());
    }
}
