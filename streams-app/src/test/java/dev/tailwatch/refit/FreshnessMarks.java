package dev.tailwatch.refit;

import dev.tailwatch.settings.PortfolioSettings;
import java.time.Instant;
import org.apache.kafka.common.header.Headers;

/** What the topology adds to its records for {@link Freshness}, for tests that write them in its place. */
public final class FreshnessMarks {
    private FreshnessMarks() {}

    public static Headers madeWith(PortfolioSettings settings) {
        return Freshness.madeWith(settings);
    }

    public static String dueKey(String portfolio) {
        return Freshness.dueKey(portfolio);
    }

    public static Headers dueSince(Instant since) {
        return Freshness.due(since.toEpochMilli());
    }
}
