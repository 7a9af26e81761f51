package dev.tailwatch.batch.extract;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.ledger.stored.HeldClaims;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds each row of an extract against the claim or payment that it would replace. */
public final class RowChanges {
    private final Extract extract;
    private final HeldClaims held;
    private final LoadMode mode;
    private long added;
    private long changed;
    private long same;
    private long stale;

    public RowChanges(Extract extract, HeldClaims held, LoadMode mode) {
        this.extract = extract;
        this.held = held;
        this.mode = mode;
    }

    /** The row as it must be applied. A file that is the whole truth wins a tie of versions, by leaving its own out. */
    public ClaimUpdate restated(ClaimUpdate row) {
        if (!mode.replace() || row.version() == null) {
            return row;
        }
        ClaimUpdate before = held.counterpart(row);
        return before != null && row.version().equals(before.version()) && !isSame(row.claim(), before.claim())
                ? new ClaimUpdate(row.id(), null, row.claim(), row.transactionId())
                : row;
    }

    /** Counts what the row would do. */
    public void count(ClaimUpdate row) {
        ClaimUpdate before = held.counterpart(row);
        if (isSame(row.claim(), before == null ? null : before.claim())) {
            same++;
        } else if (before != null && restated(row).superseding(before) == null) {
            stale++;
        } else if (before == null || before.claim() == null) {
            added++;
        } else {
            changed++;
        }
    }

    private boolean isSame(@Nullable Claim row, @Nullable Claim before) {
        return Objects.equals(row, before) || (row != null && before != null && before.equals(extract.inBase(row)));
    }

    /** What was counted, for the report of a dry run. */
    public String line() {
        return "  Rows that are new: %s; that change a claim: %s; that change nothing: %s; that have an older version: %s."
                .formatted(Text.count(added), Text.count(changed), Text.count(same), Text.count(stale));
    }
}
