package dev.tailwatch.intake.file;

import dev.tailwatch.claim.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What became of a file. Every row is a claim, a nil claim, a withdrawal or rejected.
 *
 * @param columns for each field of a claim, the column it was taken from
 * @param rows the rows under the header, without empty ones and totals
 * @param rejectedRows the first {@value #MOST_LISTED} of them
 * @param notes what was decided or passed over on the way
 */
public record ReadReport(
        String file,
        Map<String, String> columns,
        long rows,
        long claims,
        long nilClaims,
        long withdrawals,
        long rejected,
        List<RejectedRow> rejectedRows,
        List<String> notes) {

    public static final int MOST_LISTED = 100;

    /** A row that cannot be a claim, by the line on which it starts. */
    public record RejectedRow(long line, String cause) {}

    /** The report for a terminal. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(file + ": " + Text.count(rows, "row") + ": " + Text.count(claims, "claim") + ", "
                + Text.count(nilClaims, "nil claim")
                + (withdrawals > 0 ? ", " + Text.count(withdrawals, "withdrawal") : "")
                + ", " + Text.count(rejected) + " rejected");
        lines.add(columns.entrySet().stream()
                .map(column -> column.getKey() + " = " + column.getValue())
                .collect(Collectors.joining(", ", "  columns: ", "")));
        notes.forEach(note -> lines.add("  " + note));
        rejectedRows.forEach(row -> lines.add("  rejected line " + row.line + ": " + row.cause));
        if (rejected > rejectedRows.size()) {
            lines.add("  and " + Text.count(rejected - rejectedRows.size(), "more rejected row"));
        }
        return lines.stream().map(Text::oneLine).toList();
    }
}
