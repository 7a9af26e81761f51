package dev.tailwatch.claim;

/** An input that cannot be a claim. The message gives the cause and the remedy; the catcher adds the place. */
public final class InvalidClaimException extends RuntimeException {

    public InvalidClaimException(String causeAndRemedy) {
        super(causeAndRemedy, null, false, false);
    }

    public String cause() {
        return String.valueOf(getMessage());
    }
}
