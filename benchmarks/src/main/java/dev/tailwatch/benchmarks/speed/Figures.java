package dev.tailwatch.benchmarks.speed;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Order statistics of repeated measurements. */
final class Figures {
    /** How many times each measurement is repeated. */
    static final int RUNS = Integer.getInteger("runs", 3);

    private final List<Double> values = new ArrayList<>();

    void add(double value) {
        values.add(value);
        Collections.sort(values);
    }

    double quantile(double level) {
        return values.get((int) Math.ceil(level * values.size()) - 1);
    }

    double median() {
        return quantile(0.5);
    }

    /** The median, then the range, each in a format such as {@code %.1f}. */
    String summary(String format) {
        return String.format(
                Locale.ROOT, format + " (" + format + " to " + format + ")", median(), values.get(0), quantile(1));
    }

    static void print(String format, Object... arguments) {
        System.out.println(String.format(Locale.ROOT, format, arguments));
    }
}
