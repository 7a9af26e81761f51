package dev.tailwatch.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Averages over the samples of a simulation. Each is printed as it is checked, for the tables in the docs. */
public final class Tally {

    private final String title;
    private final Map<String, DoubleSummaryStatistics> values = new HashMap<>();

    public Tally(String title) {
        this.title = title;
    }

    public void add(String name, double value) {
        values.computeIfAbsent(name, key -> new DoubleSummaryStatistics()).accept(value);
    }

    /** Counts towards a percentage. */
    public void add(String name, boolean hit) {
        add(name, hit ? 100 : 0);
    }

    public void expectBetween(String name, double from, double to) {
        assertThat(mean(name)).as("%s: %s", title, name).isBetween(from, to);
    }

    public void expectNear(String name, double expected, double tolerance) {
        assertThat(mean(name)).as("%s: %s", title, name).isCloseTo(expected, within(tolerance));
    }

    private double mean(String name) {
        DoubleSummaryStatistics all = values.get(name);
        System.out.printf(Locale.ROOT, "%s: %s %.4g over %d samples%n", title, name, all.getAverage(), all.getCount());
        return all.getAverage();
    }
}
