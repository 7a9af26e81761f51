package dev.tailwatch.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was meant to be. */
public final class NearestName {
    private static final int LONGEST_COMPARED = 64;

    private NearestName() {}

    public static String to(String given, Collection<String> valid) {
        String start = given.substring(0, Math.min(given.length(), LONGEST_COMPARED));
        return valid.stream()
                .min(Comparator.comparingInt(name -> name.startsWith(start) ? 1 : editDistance(start, name)))
                .orElse("");
    }

    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
