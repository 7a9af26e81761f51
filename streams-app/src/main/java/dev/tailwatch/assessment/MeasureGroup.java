package dev.tailwatch.assessment;

import dev.tailwatch.math.Confidence;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The measures that come from one method, for one study. A group computes nothing until it is asked, and keeps
 * what its measures share.
 */
public interface MeasureGroup {

    /** Computes one measure. An {@link UndefinedException} becomes the measure's reason. */
    interface Recipe {
        Measure at(Confidence confidence);
    }

    /** Names each measure that these settings and claims call for, in the order users should read them. */
    void offer(BiConsumer<String, Recipe> measures);

    /** Adds the notes that call for action, which come before all others. */
    default void urgentNotes(Consumer<String> notes) {}

    /** Adds sentences on the whole assessment; a remark on one figure is that figure's reason. An {@link UndefinedException} ends the group's notes. */
    default void notes(Consumer<String> notes) {}

    /**
     * Names each plot and how to get its data, a record that becomes JSON. An {@link UndefinedException} becomes the
     * plot's {@code reason}.
     */
    default void plots(BiConsumer<String, Supplier<Object>> plots) {}
}
