package dev.tailwatch.settings;

import dev.tailwatch.claim.Text;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of doubt, gravest first. Their names are public: people write them in {@code accept_doubts}. */
public enum DoubtCode {
    FAILED,
    SHARED_NAME,
    MISSING_MEMBER,
    MIXED_CURRENCIES,
    UNCONVERTED,
    REJECTED,
    STRAY_DATE,
    GAP,
    MIXED_UNITS,
    ONE_CLAIM,
    UNFLAGGED_CAP,
    TRUNCATED,
    LONG_EVENT,
    SUDDEN_FALL,
    BEYOND_HISTORY,
    MEAN_LOSSES,
    IMMATURE,
    DRIFT,
    MISFIT,
    CLUSTERS,
    COVER_USED,
    FEW_STORMS,
    NO_CAPITAL,
    RARE_LOSSES,
    SHARED_EVENTS,
    FUNDS_SPENT;

    /** The public spelling. */
    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }

    static DoubtCode read(Setting code) {
        List<String> known = Stream.of(values()).map(DoubtCode::text).toList();
        String given = Setting.plain(code.text());
        if (!known.contains(given)) {
            throw code.error("is " + Text.quoted(code.text()) + ", which is not the code of a doubt. Did you mean "
                    + NearestName.to(given, known) + "?");
        }
        if (given.equals(FAILED.text())) {
            throw code.error("is failed, which cannot be accepted: it means that a calculation broke. Remove it.");
        }
        return values()[known.indexOf(given)];
    }
}
