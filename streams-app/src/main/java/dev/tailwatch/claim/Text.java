package dev.tailwatch.claim;

import java.util.regex.Pattern;

/** The pieces of a message: counts, and users' text made harmless for a terminal or a log. */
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
        return '"' + oneLine(cut(text, LONGEST_QUOTE)) + '"';
    }

    /** The text, or so many characters of it and three dots. */
    public static String cut(String text, int longest) {
        return text.length() > longest ? text.substring(0, longest) + "..." : text;
    }

    /** 2,167, in every locale. */
    public static String count(long count) {
        return withCommas(Long.toString(count));
    }

    /** A plain decimal number with its thousands marked. Java's formatter takes longer than many a measure. */
    public static String withCommas(String number) {
        StringBuilder marked = new StringBuilder(number);
        int point = number.indexOf('.');
        int first = number.startsWith("-") ? 1 : 0;
        for (int at = (point < 0 ? number.length() : point) - 3; at > first; at -= 3) {
            marked.insert(at, ',');
        }
        return marked.toString();
    }

    /** "1 row" or "2,167 rows". */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }
}
