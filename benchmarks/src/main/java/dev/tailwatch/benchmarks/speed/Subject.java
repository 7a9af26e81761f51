package dev.tailwatch.benchmarks.speed;

import dev.tailwatch.cli.Tailwatch;
import java.util.Locale;

/** What a run measures: its main class, and the {@code defaults} section of its settings. */
record Subject(Class<?> main, String defaults) {
    static final Subject BARE = new Subject(BareTopology.class, "");

    /** The monitor, with every measure defined for a portfolio of this size over ten years, at a 20% loading. */
    static Subject monitor(long claimsAPortfolio) {
        double premium = 1.2 * claimsAPortfolio / 10 * Stand.LAW.scale() / (1 - Stand.LAW.shape());
        return new Subject(
                Tailwatch.class,
                String.format(Locale.ROOT, "capital: %.0f, premium_per_year: %.0f", 400 * Stand.LAW.scale(), premium));
    }

    Subject withRule(String rule) {
        return new Subject(main, defaults + ", rules: [" + rule + "]");
    }

    boolean isBare() {
        return main == BareTopology.class;
    }
}
