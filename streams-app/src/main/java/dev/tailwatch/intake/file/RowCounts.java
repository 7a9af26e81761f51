package dev.tailwatch.intake.file;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Accounts for the rows of one pass. */
final class RowCounts {
    private static final int MOST_TOTALS_LISTED = 10;

    private final List<ReadReport.RejectedRow> rejectedRows = new ArrayList<>();
    private final List<String> totalLines = new ArrayList<>();
    private long rows;
    private long claims;
    private long nilClaims;
    private long withdrawals;
    private long rejected;
    private long totals;

    /** Counts a row, and returns its number from 1. */
    long row() {
        return ++rows;
    }

    void taken(ClaimUpdate update) {
        Claim claim = update.claim();
        if (claim == null) {
            withdrawals++;
        } else if (claim.isNil()) {
            nilClaims++;
        } else {
            claims++;
        }
    }

    void rejected(long line, String cause) {
        if (rejected++ < ReadReport.MOST_LISTED) {
            rejectedRows.add(new ReadReport.RejectedRow(line, cause));
        }
    }

    void total(long line) {
        if (totals++ < MOST_TOTALS_LISTED) {
            totalLines.add(Long.toString(line));
        }
    }

    ReadReport report(String file, Map<String, String> columns, List<String> notes) {
        List<String> all = new ArrayList<>(notes);
        if (totals > 0) {
            all.add("Passed over " + Text.count(totals, "row") + " of totals: line " + String.join(", ", totalLines)
                    + (totals > totalLines.size() ? " and more." : "."));
        }
        return new ReadReport(
                file,
                columns,
                rows,
                claims,
                nilClaims,
                withdrawals,
                rejected,
                List.copyOf(rejectedRows),
                List.copyOf(all));
    }
}
