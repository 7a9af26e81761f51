package dev.tailwatch.report;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.catalogue.MeasureCatalogue;
import dev.tailwatch.assessment.catalogue.MeasureLabel;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.Rule;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An assessment as text for a terminal. */
public final class AssessmentTable {
    private static final int WIDTH = 100;
    private static final int LARGEST_SHOWN = 3;
    private static final Row HEADER = new Row("", "", "Estimate", "95% interval", "Name");

    private record Row(String heading, String words, String value, String interval, String name) {}

    private final StringBuilder text = new StringBuilder();
    private final List<String> remarks = new ArrayList<>();

    private AssessmentTable() {}

    /** The answer, the claims, the corrections, the figures, those that are undefined, and the notes. Every line ends in a line feed. */
    public static String of(Assessment assessment, List<Rule> rules) {
        AssessmentTable table = new AssessmentTable();
        table.line(
                assessment.members().isEmpty()
                        ? "Portfolio " + assessment.portfolio()
                        : "Group " + assessment.portfolio() + ", of " + String.join(", ", assessment.members()));
        table.answer(KeyFigures.of(assessment, rules));
        table.summary(assessment);
        table.adjustments(assessment);
        table.figures(assessment.measures(), hasOneAmountAYear(assessment));
        table.undefined(assessment.measures());
        table.notes(assessment.notes());
        return table.text.toString();
    }

    private void answer(List<KeyFigures.Line> lines) {
        int width = lines.stream().mapToInt(line -> line.label().length()).max().orElse(0);
        lines.forEach(line ->
                wrapped("  " + line.label() + " ".repeat(width - line.label().length() + 2), line.text()));
        line("");
    }

    private void summary(Assessment assessment) {
        StringBuilder claims = new StringBuilder(Text.count(assessment.claims(), "claim"));
        if (assessment.asOf() != null) {
            claims.append(" from ")
                    .append(assessment.windowFrom())
                    .append(" to ")
                    .append(assessment.asOf());
        }
        // Claims are positive, so they total 0 only where they could not be added.
        boolean mixed = assessment.claims() > 0 && assessment.total() == 0;
        claims.append(mixed ? ", in several currencies, so with no total" : ", total " + amount(assessment.total()));
        if (assessment.currency() != null) {
            claims.append(' ').append(assessment.currency());
        }
        wrapped("  ", claims.toString());
        if (assessment.nilClaims() + assessment.outsideWindow() > 0) {
            wrapped(
                    "  ",
                    "Left out: " + Text.count(assessment.nilClaims(), "nil claim") + ", "
                            + Text.count(assessment.outsideWindow()) + " outside the window");
        }
        if (assessment.threshold() != null) {
            wrapped(
                    "  ",
                    "Tail: " + Text.count(assessment.exceedances(), "claim") + " above "
                            + amount(assessment.threshold()));
        }
        String start = "  Largest: ";
        for (Assessment.LargeClaim claim :
                assessment.largest().stream().limit(mixed ? 0 : LARGEST_SHOWN).toList()) {
            String when = claim.occurredAt() == null ? "" : ", " + claim.occurredAt();
            line(start + amount(claim.amount()) + " (" + claim.claimId() + when + ")");
            start = " ".repeat(start.length());
        }
    }

    private void adjustments(Assessment assessment) {
        if (assessment.asOf() == null || !assessment.members().isEmpty()) {
            return;
        }
        line("");
        line(
                assessment.adjustments().isEmpty()
                        ? "The figures are for the coming year, taken to be like the time observed: no correction applies."
                        : "The figures are for the coming year, after these corrections");
        assessment
                .adjustments()
                .forEach(adjustment -> wrapped("  - ", adjustment.code() + ": " + adjustment.message()));
    }

    private void figures(Map<String, Measure> measures, boolean trendFirst) {
        List<Row> rows = new ArrayList<>();
        Map<String, List<String>> byHeading = measures.keySet().stream()
                .filter(name -> !MeasureText.isUndefined(requireNonNull(measures.get(name))))
                .collect(Collectors.groupingBy(
                        name -> MeasureCatalogue.describe(name).group()));
        for (String heading : MeasureCatalogue.groups(trendFirst)) {
            for (String name : byHeading.getOrDefault(heading, List.of())) {
                rows.add(row(name, MeasureCatalogue.describe(name), requireNonNull(measures.get(name))));
            }
        }
        if (rows.isEmpty()) {
            return;
        }
        String format = "  %-" + widest(rows, Row::words) + "s  %" + widest(rows, Row::value) + "s  %-"
                + widest(rows, Row::interval) + "s  %s";
        rows.add(0, HEADER);
        line("");
        String heading = HEADER.heading();
        for (Row row : rows) {
            if (!row.heading().equals(heading)) {
                heading = row.heading();
                line(heading);
            }
            line(format.formatted(row.words(), row.value(), row.interval(), row.name()));
        }
        if (!remarks.isEmpty()) {
            line("");
        }
        for (int i = 0; i < remarks.size(); i++) {
            wrapped("  [" + (i + 1) + "] ", remarks.get(i));
        }
    }

    private Row row(String name, MeasureLabel label, Measure measure) {
        String interval = MeasureText.interval(label, measure);
        String remark = MeasureText.remark(label, measure);
        if (remark != null) {
            if (!remarks.contains(remark)) {
                remarks.add(remark);
            }
            interval = (interval + " [" + (remarks.indexOf(remark) + 1) + "]").strip();
        }
        return new Row(label.group(), label.label(), MeasureText.value(label, measure), interval, name);
    }

    private void undefined(Map<String, Measure> measures) {
        Map<String, List<String>> namesByReason = measures.entrySet().stream()
                .filter(entry -> MeasureText.isUndefined(entry.getValue()))
                .collect(Collectors.groupingBy(
                        entry -> String.valueOf(entry.getValue().reason()),
                        LinkedHashMap::new,
                        Collectors.mapping(Map.Entry::getKey, Collectors.toList())));
        if (!namesByReason.isEmpty()) {
            line("");
            line("Not available");
        }
        namesByReason.forEach((reason, names) -> wrapped("  - ", String.join(", ", names) + ": " + reason));
    }

    private void notes(List<String> notes) {
        if (!notes.isEmpty()) {
            line("");
            line("Notes");
        }
        notes.forEach(note -> wrapped("  - ", note));
    }

    private void wrapped(String start, String sentence) {
        StringBuilder current = new StringBuilder(start);
        for (String word : sentence.split(" ", -1)) {
            if (current.length() > start.length() && current.length() + word.length() > WIDTH) {
                line(current.toString());
                current = new StringBuilder(" ".repeat(start.length()));
            }
            current.append(word).append(' ');
        }
        line(current.toString());
    }

    /** The only way into the text, so no name or note can move the cursor or forge a line. */
    private void line(String line) {
        text.append(Text.oneLine(line).stripTrailing()).append('\n');
    }

    /** Whoever brings a file of yearly totals came for the trend. */
    private static boolean hasOneAmountAYear(Assessment assessment) {
        LocalDate from = assessment.windowFrom();
        LocalDate asOf = assessment.asOf();
        return from != null && asOf != null && assessment.claims() == asOf.getYear() - from.getYear() + 1;
    }

    private static int widest(List<Row> rows, Function<Row, String> cell) {
        return Math.max(
                cell.apply(HEADER).length(),
                rows.stream().map(cell).mapToInt(String::length).max().orElse(1));
    }

    /** An amount from the claims themselves, which unlike an estimate keeps its digits. */
    private static String amount(double amount) {
        return amount < 100 || amount >= 1e15
                ? Figures.money(amount)
                : String.format(Locale.ROOT, "%,.2f", amount).replaceFirst("\\.00$", "");
    }
}
