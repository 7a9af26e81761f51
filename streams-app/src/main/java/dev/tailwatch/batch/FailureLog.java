package dev.tailwatch.batch;

import dev.tailwatch.assessment.Failure;
import dev.tailwatch.claim.Text;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** Logs one line for each portfolio with a failure, however often a backtest or a search looks at it. */
public final class FailureLog {
    private final Set<String> logged = ConcurrentHashMap.newKeySet();

    public void once(String portfolio, List<Failure> failures) {
        if (!failures.isEmpty() && logged.add(portfolio)) {
            Failure first = failures.get(0);
            StackTraceElement[] trace = first.cause().getStackTrace();
            // Asked for only here, so that a clean run never starts the logging library.
            LoggerFactory.getLogger(FailureLog.class)
                    .warn(
                            "In portfolio {}, {} failed{}: {}{}",
                            Text.oneLine(portfolio),
                            Text.oneLine(first.what()),
                            failures.size() > 1 ? ", with " + (failures.size() - 1) + " more" : "",
                            Text.oneLine(first.cause().toString()),
                            trace.length == 0 ? "" : " at " + trace[0]);
        }
    }
}
