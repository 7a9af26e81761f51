package dev.tailwatch.intake;

import org.jspecify.annotations.Nullable;

/** The schema registry gave no answer. The record is not at fault: wait, then decode it again. */
final class RegistryUnavailableException extends RuntimeException {

    RegistryUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
