package dev.tailwatch.assessment;

import dev.tailwatch.claim.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/**
 * The bytes that one part of a result may take. Each part that grows with the input has its room, and the rooms of a
 * result add up to less than a Kafka record of 1 MB. {@code RecordSizeTest} fills them all at once.
 */
public final class Room {
    private static final int OF_A_LIST = 1_000;

    /** The quotes and the comma round an item. */
    private static final int ROUND_AN_ITEM = 4;

    /** JSON may write a character as a backslash, u and four digits. */
    private static final int OF_AN_ESCAPE = 6;

    private long left;

    public Room(int bytes) {
        left = bytes;
    }

    /** Takes the room for a text and so many more bytes, and says whether there was that much. Once full, it stays so. */
    public boolean takes(String text, int more) {
        left -= more
                + text.chars()
                        .mapToLong(c -> c >= ' ' && c <= '~' && c != '"' && c != '\\' ? 1 : OF_AN_ESCAPE)
                        .sum();
        return left >= 0;
    }

    /** The first items whose texts fit in so many bytes. The very first is always among them. */
    public static <T> List<T> first(int bytes, Collection<T> items, Function<T, String> text) {
        Room room = new Room(bytes);
        List<T> kept = new ArrayList<>();
        for (T item : items) {
            if (!room.takes(text.apply(item), ROUND_AN_ITEM) && !kept.isEmpty()) {
                break;
            }
            kept.add(item);
        }
        return kept;
    }

    /** Names for a sentence: all of them, or as many as a reader could bear and then "and 12 more". */
    public static String listed(String between, Collection<String> names) {
        List<String> kept = first(OF_A_LIST, names, name -> name);
        return String.join(between, kept)
                + (kept.size() < names.size() ? " and " + Text.count(names.size() - kept.size()) + " more" : "");
    }
}
