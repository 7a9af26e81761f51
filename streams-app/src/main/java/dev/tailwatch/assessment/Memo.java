package dev.tailwatch.assessment;

import dev.tailwatch.math.UndefinedException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A result computed on first use. If it is undefined or fails, the exception is kept and thrown again. */
public final class Memo<T> {
    private final Supplier<T> compute;
    private @Nullable T value;
    private @Nullable RuntimeException thrown;

    public Memo(Supplier<T> compute) {
        this.compute = compute;
    }

    public Optional<T> ifDefined() {
        try {
            return Optional.of(get());
        } catch (UndefinedException e) {
            return Optional.empty();
        }
    }

    public T get() {
        if (thrown != null) {
            throw thrown;
        }
        if (value == null) {
            try {
                value = compute.get();
            } catch (RuntimeException e) {
                thrown = e;
                throw e;
            }
        }
        return value;
    }
}
