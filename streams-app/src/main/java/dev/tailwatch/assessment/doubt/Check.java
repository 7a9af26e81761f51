package dev.tailwatch.assessment.doubt;

import dev.tailwatch.math.UndefinedException;
import java.util.function.Consumer;

/** Looks for one kind of doubt. An {@link UndefinedException} means that the claims cannot show it. */
public interface Check {
    void look(Consumer<Finding> found);
}
