package dev.tailwatch.window;

import dev.tailwatch.book.PaneKey;
import dev.tailwatch.book.ReportDays;
import dev.tailwatch.claim.Claim;
import java.time.LocalDate;

/**
 * A claim at the amount that a model takes for it.
 *
 * @param amount the recorded amount times its month's factor
 */
public record Loss(Claim claim, double amount, PaneKey pane) {
    public boolean isCapped() {
        return claim.isCapped();
    }

    public LocalDate date() {
        return claim.occurred().date();
    }

    /** The days from the loss to its report; negative if that is unknown. */
    public int reportingDelay() {
        return ReportDays.delay(claim.occurred(), claim.details().reportedAt());
    }
}
