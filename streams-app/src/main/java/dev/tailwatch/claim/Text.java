package dev.tailwatch.claim;

import java.util.regex.Pattern;

/** Keeps users' text harmless where it meets a terminal or a log. */
public final class Text {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]");
    private static final int LONGEST_QUOTE = 60;

    private Text() {}

    /** The text with line breaks, escapes and other control characters shown as a replacement mark. */
    public static String oneLine(String text) {
        return UNPRINTABLE.matcher(text).replaceAll("\ufffd");
    }

    /** A value for an error message: in quotes, on one line, and cut if it is long. */
    public static String quoted(String text) {
        return '"' + oneLine(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + '"';
    }
}
