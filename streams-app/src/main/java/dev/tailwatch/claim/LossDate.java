package dev.tailwatch.claim;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * When a loss occurred.
 *
 * @param day days since 1970-01-01. A year alone sits on its 31 December. With no date, the claim's place in its file.
 */
public record LossDate(Precision precision, int day) {
    public static final LossDate UNDATED = new LossDate(Precision.NONE, 0);

    private static final int FIRST_YEAR = 1800;
    private static final int LAST_YEAR = 9999;
    private static final long LAST_DAY = LocalDate.of(LAST_YEAR, 12, 31).toEpochDay();
    private static final int DAYS_OF_CLOCK_SKEW = 2;

    /** How much of the date is known, finest first. Only files, never the monitor, may hold undated claims. */
    public enum Precision {
        DAY,
        YEAR,
        NONE
    }

    public static LossDate of(LocalDate date) {
        checkYear(date.getYear());
        return new LossDate(Precision.DAY, (int) date.toEpochDay());
    }

    /** From days since 1970-01-01. */
    public static LossDate ofDay(int day) {
        return day >= 0 && day <= LAST_DAY ? new LossDate(Precision.DAY, day) : of(LocalDate.ofEpochDay(day));
    }

    public static LossDate ofYear(int year) {
        checkYear(year);
        return new LossDate(Precision.YEAR, (int) LocalDate.of(year, 12, 31).toEpochDay());
    }

    private static void checkYear(int year) {
        if (year < FIRST_YEAR || year > LAST_YEAR) {
            throw new InvalidClaimException("The loss year %d is not between %d and %d. Check the date format."
                    .formatted(year, FIRST_YEAR, LAST_YEAR));
        }
    }

    /** The day that places the claim in a window. Undated claims all share 1970-01-01. */
    public LocalDate date() {
        return LocalDate.ofEpochDay(precision == Precision.NONE ? 0 : day);
    }

    /** Refuses a date more than two days after today: one such claim would drag the whole window forward. */
    public void checkNotAfter(LocalDate today) {
        long earliest = precision == Precision.YEAR ? date().withDayOfYear(1).toEpochDay() : day;
        if (precision != Precision.NONE && earliest > today.toEpochDay() + DAYS_OF_CLOCK_SKEW) {
            throw new InvalidClaimException(
                    "The loss date " + text() + " is in the future. Check the date format, then send it again.");
        }
    }

    /** An ISO date, a year alone, or null. */
    public @Nullable String text() {
        return switch (precision) {
            case DAY -> date().toString();
            case YEAR -> Integer.toString(date().getYear());
            case NONE -> null;
        };
    }
}
