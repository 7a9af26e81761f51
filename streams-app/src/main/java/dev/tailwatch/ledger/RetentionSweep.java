package dev.tailwatch.ledger;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.PortfolioSettings;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Walks the ledger in small steps, once a day and after a change of settings, dropping what is past retention. */
final class RetentionSweep {
    private static final int ENTRIES_A_STEP = 1_000;

    private record Round(LocalDate day, long settingsVersion) {}

    private final Ledger ledger;
    private final LiveSettings settings;
    private final Bookkeeper bookkeeper;
    private @Nullable Round begun;
    private Ledger.@Nullable Walk walk;

    RetentionSweep(Ledger ledger, LiveSettings settings, Bookkeeper bookkeeper) {
        this.ledger = ledger;
        this.settings = settings;
        this.bookkeeper = bookkeeper;
    }

    void step(LocalDate today) {
        if (walk == null || walk.isOver()) {
            Round round = new Round(today, settings.version());
            boolean due = !round.equals(begun);
            begun = round;
            if (!due || settings.all().allMatch(portfolio -> portfolio.window().retention() == null)) {
                return;
            }
            walk = ledger.walk();
        }
        walk.next(ENTRIES_A_STEP, entry -> sweep(entry, today));
    }

    private void sweep(LedgerEntry entry, LocalDate today) {
        if (entry.update().transactionId() != null) {
            // Payments stay as long as their claim's entry, or a later one would be added to only some of them.
            if (ledger.get(entry.update().id(), null) == null) {
                ledger.remove(entry);
            }
            return;
        }
        Claim standing = entry.standing();
        if (standing != null) {
            if (!bookkeeper.isExpired(standing)) {
                return;
            }
            bookkeeper.replace(standing, entry.asExpired());
        }
        // What counts no more is remembered as long as retention says, from its arrival. A withdrawal has no portfolio.
        Claim last = entry.update().claim();
        PortfolioSettings own = last == null ? settings.file().defaults() : settings.of(last.portfolio());
        if (entry.receivedDay() < Retention.of(own, today).firstDay()) {
            ledger.remove(entry);
        }
    }
}
