package dev.tailwatch.refit;

import dev.tailwatch.assessment.Study;
import dev.tailwatch.settings.LiveSettings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Says which claims are large, so that every stage hurries the same ones: those among their portfolio's ten largest, and
 * those that reach a treaty which a rule watches. It learns from the assessments topic, so a restart forgets nothing.
 */
public final class LargeClaims {
    private record Bar(double tenthLargest, long settingsVersion, double leastLarge) {}

    private final Map<String, Bar> bars = new ConcurrentHashMap<>();
    private final LiveSettings settings;

    public LargeClaims(LiveSettings settings) {
        this.settings = settings;
    }

    /** Takes a portfolio's largest amounts, largest first, from its latest assessment. */
    public void see(String portfolio, List<Double> largest) {
        if (largest.isEmpty()) {
            bars.remove(portfolio);
        } else {
            // In a portfolio of a few claims, each would be among the largest.
            double tenth = largest.size() < Study.LARGEST ? Double.POSITIVE_INFINITY : largest.get(Study.LARGEST - 1);
            bars.put(portfolio, bar(portfolio, tenth));
        }
    }

    public boolean includes(String portfolio, double amount) {
        Bar bar = bars.get(portfolio);
        if (bar != null && bar.settingsVersion != settings.version()) {
            bar = bars.computeIfPresent(portfolio, (name, old) -> bar(name, old.tenthLargest));
        }
        return bar != null && amount >= bar.leastLarge;
    }

    private Bar bar(String portfolio, double tenthLargest) {
        return new Bar(
                tenthLargest,
                settings.version(),
                Math.min(tenthLargest, settings.of(portfolio).watchedFrom()));
    }
}
