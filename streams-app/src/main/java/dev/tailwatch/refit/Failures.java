package dev.tailwatch.refit;

import dev.tailwatch.assessment.Failure;
import dev.tailwatch.claim.Text;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a fault in the program with the portfolio that met it. Each is counted, and logged once while it lasts. One that
 * happens outside a refit is held until a refit has published it as a doubt.
 */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private final Counter count;
    private final Map<String, Set<String>> logged = new HashMap<>();
    private final Map<String, Map<String, Failure>> unpublished = new HashMap<>();

    public Failures(MeterRegistry metrics) {
        count = Counter.builder("tailwatch.failures")
                .description("Measures, doubts, plots, rules and results that a fault in the program has spoiled")
                .register(metrics);
    }

    /** Runs a step outside a refit. It must not touch Kafka, whose own faults have to reach the stream thread. Null if it fails. */
    public <T> @Nullable T attempt(String portfolio, String what, Supplier<T> step) {
        return Failure.<@Nullable T>catching(what, step, failure -> {
            hold(portfolio, List.of(failure));
            return null;
        });
    }

    synchronized void hold(String portfolio, List<Failure> failures) {
        report(portfolio, failures);
        for (Failure failure : failures) {
            unpublished.computeIfAbsent(portfolio, any -> new LinkedHashMap<>()).put(failure.what(), failure);
        }
    }

    synchronized Set<String> portfoliosWithUnpublished() {
        return Set.copyOf(unpublished.keySet());
    }

    synchronized List<Failure> unpublished(String portfolio) {
        return List.copyOf(unpublished.getOrDefault(portfolio, Map.of()).values());
    }

    /** A refit is being published, with the failures that it was {@code given} and its {@code own}. */
    synchronized void published(String portfolio, List<Failure> given, List<Failure> own) {
        report(portfolio, own);
        unpublished.computeIfPresent(portfolio, (name, held) -> {
            held.values().removeAll(given);
            return held.isEmpty() ? null : held;
        });
        if (given.isEmpty() && own.isEmpty() && !unpublished.containsKey(portfolio)) {
            logged.remove(portfolio);
        }
    }

    synchronized void forget(String portfolio) {
        unpublished.remove(portfolio);
        logged.remove(portfolio);
    }

    /** One fault in a fit spoils many measures, and is worth one line. */
    private void report(String portfolio, List<Failure> failures) {
        if (failures.isEmpty()) {
            return;
        }
        count.increment(failures.size());
        Set<String> known = logged.computeIfAbsent(portfolio, any -> new HashSet<>());
        List<Failure> news =
                failures.stream().filter(failure -> known.add(failure.what())).toList();
        if (!news.isEmpty()) {
            Failure first = news.get(0);
            LOG.error(
                    "In portfolio {}, {} failed{}: {}. It has the doubt failed and is tried again, and the others go on."
                            + " This is a fault in Tailwatch: please report it, with the trace that --log-level debug adds.",
                    Text.quoted(portfolio),
                    first.what(),
                    news.size() > 1 ? ", with " + (news.size() - 1) + " more" : "",
                    first.cause().toString().replaceAll("\\R", " "));
            LOG.debug("The trace of that failure", first.cause());
        }
    }
}
