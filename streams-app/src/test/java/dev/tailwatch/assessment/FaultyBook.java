package dev.tailwatch.assessment;

import dev.tailwatch.book.Book;
import dev.tailwatch.book.Pane;
import dev.tailwatch.book.PaneKey;
import java.util.NavigableMap;

/** A book that breaks whenever one class reads it, which puts a fault inside that class with no switch in the product. */
public record FaultyBook(Book sound, String reader, Runnable fault) implements Book {

    @Override
    public String portfolio() {
        return sound.portfolio();
    }

    @Override
    public NavigableMap<PaneKey, Pane> panes() {
        strike();
        return sound.panes();
    }

    @Override
    public Cursor largestFirst(PaneKey pane) {
        Cursor claims = sound.largestFirst(pane);
        return () -> {
            strike();
            return claims.next();
        };
    }

    private void strike() {
        if (StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().endsWith("." + reader)))) {
            fault.run();
        }
    }
}
