package dev.tailwatch.ledger;

import dev.tailwatch.claim.Arrival;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.LedgerInput;
import dev.tailwatch.claim.NormalForm;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Brings what earlier formats left in one task's ledger up to date, in one walk, and then stores a mark that it is
 * done. So far there is one thing to do: format 1 kept names as they came, and they move to their normal form.
 */
final class Migration {
    /** Holds the number of migrations that the ledger has had. */
    static final String MARK = "migrations";

    private static final byte MIGRATIONS = 1;
    private static final int ENTRIES_A_STEP = 2_000;

    private final Ledger ledger;
    private final Bookkeeper bookkeeper;
    private final KeyValueStore<String, byte[]> marks;
    private final Consumer<LedgerInput.Renamed> toOwningTask;
    private Ledger.@Nullable Walk walk;
    private boolean marked;

    Migration(
            Ledger ledger,
            Bookkeeper bookkeeper,
            KeyValueStore<String, byte[]> marks,
            Consumer<LedgerInput.Renamed> toOwningTask) {
        this.ledger = ledger;
        this.bookkeeper = bookkeeper;
        this.marks = marks;
        this.toOwningTask = toOwningTask;
        byte[] mark = marks.get(MARK);
        marked = mark != null && mark[0] >= MIGRATIONS;
        walk = marked || ledger.isEmpty() ? null : ledger.walk();
    }

    /** An update that format 1 left on the repartition topic may be stored behind the walk, or after its end. */
    void notice(LedgerEntry input) {
        if (input.arrival().offset() == Arrival.UNKNOWN && needsRenaming(input)) {
            walk = ledger.walk();
            if (marked) {
                marks.delete(MARK);
                marked = false;
            }
        }
    }

    void step() {
        if (walk != null) {
            walk.next(ENTRIES_A_STEP, this::migrate);
            walk = walk.isOver() ? null : walk;
        }
        if (walk == null && !marked) {
            marks.put(MARK, new byte[] {MIGRATIONS});
            marked = true;
        }
    }

    private void migrate(LedgerEntry found) {
        // Renaming one entry may have changed the next.
        LedgerEntry entry = needsRenaming(found)
                ? ledger.get(found.update().id(), found.update().transactionId())
                : null;
        if (entry != null && needsRenaming(entry)) {
            rename(entry);
        }
    }

    private static boolean needsRenaming(LedgerEntry entry) {
        return !NormalForm.of(entry.update()).equals(entry.update());
    }

    /** Another id may belong to another task, which is sent the entry. */
    private void rename(LedgerEntry entry) {
        ClaimUpdate stored = entry.update();
        ClaimUpdate normal = NormalForm.of(stored);
        if (!normal.id().equals(stored.id())) {
            List<LedgerEntry> payments = ledger.paymentsOf(stored.id());
            LedgerEntry total = ledger.get(stored.id(), null);
            if (total != null) {
                handOver(total, !payments.isEmpty());
            }
            payments.forEach(payment -> handOver(payment, false));
        } else if (stored.transactionId() == null) {
            bookkeeper.replace(entry.standing(), entry.with(normal));
        } else {
            ledger.remove(entry);
            // Format 1 left the payments of an expired claim without their total, for a day at most.
            if (ledger.get(stored.id(), null) != null) {
                enterAgain(entry);
                bookkeeper.addUp(entry, true);
            }
        }
    }

    private void handOver(LedgerEntry entry, boolean sum) {
        ledger.remove(entry);
        toOwningTask.accept(new LedgerInput.Renamed(entry, sum));
    }

    /** The claim leaves its book here, not in the task that had it, so that the book is never without it. */
    void adopt(LedgerInput.Renamed renamed) {
        LedgerEntry former = renamed.former();
        if (former.update().transactionId() == null) {
            bookkeeper.tell(former.standing(), null);
        }
        if (!renamed.sum()) {
            enterAgain(former);
        }
    }

    private void enterAgain(LedgerEntry former) {
        bookkeeper.enter(new LedgerEntry(
                NormalForm.of(former.update()),
                former.arrival().withoutPartition(),
                former.receivedDay(),
                former.versionInherited(),
                former.expired()));
    }
}
