package dev.tailwatch.web.results;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What has happened since the event stream last looked. A portfolio that changes often is listed once. */
public final class Changes {
    private static final int MOST_PER_BATCH = 200;
    private static final int MOST_ALERTS = 1_000;

    /** {@code overflowed} means that something was left out, so that clients must load everything again. */
    public record Batch(List<String> portfolios, List<String> diagnostics, List<byte[]> alerts, boolean overflowed) {}

    private final Set<String> portfolios = new LinkedHashSet<>();
    private final Set<String> diagnostics = new LinkedHashSet<>();
    private final List<byte[]> alerts = new ArrayList<>();
    private boolean overflowed;
    private int staleChanges;

    public synchronized void portfolio(String name) {
        portfolios.add(name);
    }

    /** When all go stale at once, batches would leave the last of them looking current for many seconds. */
    synchronized void staleness(String name) {
        portfolios.add(name);
        overflowed |= ++staleChanges > MOST_PER_BATCH;
    }

    synchronized void diagnostics(String name) {
        diagnostics.add(name);
    }

    synchronized void alert(AlertBoard.Change change) {
        portfolios.add(change.portfolio);
        if (alerts.size() < MOST_ALERTS) {
            alerts.add(change.json);
        } else {
            overflowed = true;
        }
    }

    /** Takes the portfolios that have waited longest, and leaves the rest for the next batch. */
    public synchronized Batch take() {
        if (overflowed) {
            portfolios.clear();
        }
        Batch batch = new Batch(oldest(portfolios), oldest(diagnostics), List.copyOf(alerts), overflowed);
        alerts.clear();
        overflowed = false;
        staleChanges = 0;
        return batch;
    }

    public synchronized void clear() {
        portfolios.clear();
        diagnostics.clear();
        alerts.clear();
        overflowed = false;
        staleChanges = 0;
    }

    private static List<String> oldest(Set<String> names) {
        List<String> taken = names.stream().limit(MOST_PER_BATCH).toList();
        taken.forEach(names::remove);
        return taken;
    }
}
