package dev.tailwatch.refit;

import dev.tailwatch.assessment.Measure;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record of the history topic, field for field as {@code HistoryPoint.avsc} documents it. */
public record HistoryPoint(
        String portfolio,
        Instant assessedAt,
        @Nullable LocalDate asOf,
        long claims,
        double total,
        boolean catchingUp,
        Map<String, Measure> measures) {}
