package dev.tailwatch.settings;

import java.time.Duration;
import java.time.Period;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lengths of time as people write them: {@code 10 years}, {@code 18 months}, {@code 500 ms}. */
public final class Spans {
    private static final Pattern SPAN = Pattern.compile("(\\d{1,6})\\s*([a-z]+)");

    private Spans() {}

    /** A calendar length in months or in days, or null for {@code all}. */
    public static @Nullable Period period(Setting setting) {
        String text = setting.or("all", Setting::text).toLowerCase(Locale.ROOT);
        if (text.equals("all") || text.equals("unlimited")) {
            return null;
        }
        Matcher span = SPAN.matcher(text);
        int count = span.matches() ? Integer.parseInt(span.group(1)) : 0;
        return switch (count > 0 ? span.group(2) : "") {
            case "y", "year", "years" -> Period.ofMonths(12 * count);
            case "mo", "month", "months" -> Period.ofMonths(count);
            case "w", "week", "weeks" -> Period.ofWeeks(count);
            case "d", "day", "days" -> Period.ofDays(count);
            default -> throw setting.error("is \"" + text + "\". Write it like 10 years, 18 months, 90 days or all.");
        };
    }

    /** A length on the wall clock. */
    public static Duration duration(Setting setting) {
        Matcher span = SPAN.matcher(setting.text().toLowerCase(Locale.ROOT));
        long count = span.matches() ? Long.parseLong(span.group(1)) : 0;
        return switch (count > 0 ? span.group(2) : "") {
            case "ms" -> Duration.ofMillis(count);
            case "s", "second", "seconds" -> Duration.ofSeconds(count);
            case "m", "min", "minute", "minutes" -> Duration.ofMinutes(count);
            case "h", "hour", "hours" -> Duration.ofHours(count);
            case "d", "day", "days" -> Duration.ofDays(count);
            default ->
                throw setting.error("is \"" + setting.text()
                        + "\". Write it like 500 ms, 30 seconds, 10 minutes, 2 hours or 1 day.");
        };
    }
}
