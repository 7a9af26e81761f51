package dev.tailwatch.refit;

import dev.tailwatch.assessment.Experience;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The experience of every portfolio, whichever task holds it, as read back from the experience topic. */
public final class Peers {
    private final Map<String, Experience> byPortfolio = new TreeMap<>();
    private volatile List<Experience> all = List.of();

    public synchronized void accept(String portfolio, @Nullable Experience experience) {
        if (!Objects.equals(
                experience == null ? byPortfolio.remove(portfolio) : byPortfolio.put(portfolio, experience),
                experience)) {
            all = List.copyOf(byPortfolio.values());
        }
    }

    synchronized @Nullable Experience of(String portfolio) {
        return byPortfolio.get(portfolio);
    }

    /** By name. A new list after every change. */
    List<Experience> all() {
        return all;
    }
}
