package dev.tailwatch.ledger;

import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.claim.Arrival;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Settings;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One task's ledger on a store that counts, with the claim that its portfolio was last told of. */
final class TestLedger {
    private static final SeenKeys SEEN = new SeenKeys();

    final CountingStore store = new CountingStore();
    final Ledger ledger = new Ledger(new Entries(store, SEEN));
    final LiveSettings settings;
    final Bookkeeper bookkeeper;
    LocalDate today = LocalDate.of(2026, 6, 15);

    @Nullable
    Claim told;

    private long offset;

    TestLedger(String yaml) {
        settings = new LiveSettings(Settings.parse(yaml), RuleCheck::check);
        bookkeeper = new Bookkeeper(
                ledger,
                settings,
                () -> Duration.ofDays(today.toEpochDay()).toMillis(),
                (before, after) -> told = after);
    }

    LedgerEntry entry(ClaimUpdate update) {
        return new LedgerEntry(
                update, new Arrival(0, offset++, 1, Arrival.Clock.BROKER, List.of()), (int) today.toEpochDay());
    }

    void enter(ClaimUpdate update) {
        bookkeeper.enter(entry(update));
    }

    List<ClaimUpdate> payments(ClaimId id) {
        return ledger.paymentsOf(id).stream().map(LedgerEntry::update).toList();
    }
}
