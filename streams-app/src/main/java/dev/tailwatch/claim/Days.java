package dev.tailwatch.claim;

import java.time.LocalDate;

/** The calendar that "today" comes from: UTC, so that every instance and {@code analyze} agree. */
public final class Days {
    private static final long MILLIS_A_DAY = 86_400_000;

    private Days() {}

    public static LocalDate today() {
        return of(System.currentTimeMillis());
    }

    public static LocalDate of(long epochMillis) {
        return LocalDate.ofEpochDay(Math.floorDiv(epochMillis, MILLIS_A_DAY));
    }
}
