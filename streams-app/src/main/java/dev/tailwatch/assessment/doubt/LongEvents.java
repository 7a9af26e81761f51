package dev.tailwatch.assessment.doubt;

import dev.tailwatch.book.PaneKey;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** An event code that names a peril, or is used again each year, and so makes one storm of several. */
record LongEvents(ClaimWindow window) implements Check {
    private static final int MOST_MONTHS = 6;
    private static final int CLAIMS_TRIED = 100;

    @Override
    public void look(Consumer<Finding> found) {
        window.requireDates();
        // The event may have begun before the window, and is then no storm of it although its claims leave the fit.
        Map<String, LocalDate> began = new HashMap<>();
        window.forEachStored(
                series -> series == PaneKey.Series.STORMS,
                new DateRange(LocalDate.EPOCH.withYear(1), window.asOf()),
                0,
                storm -> began.put(storm.id().id(), storm.occurred().date()));
        if (began.isEmpty()) {
            return;
        }
        SortedMap<String, String> named = new TreeMap<>();
        for (Loss loss : window.select(pane -> pane.series() == PaneKey.Series.STORM_CLAIMS, month -> 1)
                .largest(CLAIMS_TRIED)) {
            String code = loss.claim().details().eventId();
            LocalDate first = code == null ? null : began.get(code);
            if (code != null
                    && first != null
                    && ChronoUnit.MONTHS.between(first, loss.date())
                            >= MOST_MONTHS + Math.max(1, window.precision().months)) {
                named.putIfAbsent(code, Text.quoted(code) + " (" + first + " and " + loss.date() + ")");
            }
        }
        if (!named.isEmpty()) {
            found.accept(new Finding(
                    DoubtCode.LONG_EVENT,
                    named.firstKey(),
                    "Claims over half a year apart share an event_id: "
                            + Naming.listed(List.copyOf(named.values()), named.size()) + ".",
                    "Each code counts as one loss, on the date of its earliest claim, so the storms, the recoveries per event and the"
                            + " notifications may be wrong. Give each catastrophe a code of its own, for example by adding its date, and"
                            + " correct any loss date that is wrong."));
        }
    }
}
