package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Room;
import dev.tailwatch.settings.DoubtCode;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/** Claims are converted as they arrive, so those that were stored before the base currency was set are not in it. */
public final class CurrencyDoubt {
    private static final String SEND_AGAIN =
            "Send those claims again, with the same ids and versions, and they are converted.";

    private CurrencyDoubt() {}

    /** Empty if the claims are in one currency at most, and that is the base where there is one. */
    public static Optional<Finding> of(SortedSet<String> currencies, @Nullable String base) {
        List<String> others =
                currencies.stream().filter(code -> !code.equals(base)).toList();
        String unconverted =
                "The claims in " + Room.listed(", ", others) + " were stored before the base currency became " + base;
        if (currencies.size() > 1) {
            return Optional.of(new Finding(
                    DoubtCode.MIXED_CURRENCIES,
                    "",
                    "The claims are in " + Room.listed(", ", currencies)
                            + ", which cannot be added, so there is no total and no figure.",
                    base == null
                            ? "Set feed.currency and load them again, or give each currency its own portfolio."
                            : unconverted + ". " + SEND_AGAIN));
        }
        return base == null || others.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        DoubtCode.UNCONVERTED,
                        "",
                        unconverted + ", so the figures are not in " + base
                                + " and do not match capital and premium that are.",
                        SEND_AGAIN));
    }
}
