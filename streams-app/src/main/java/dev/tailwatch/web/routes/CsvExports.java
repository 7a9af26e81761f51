package dev.tailwatch.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.Reject;
import dev.tailwatch.intake.text.SpreadsheetText;
import dev.tailwatch.refit.HistoryPoint;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.PackedAssessment;
import dev.tailwatch.web.results.RecordPosition;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.codec.Json;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results as CSV in which no cell can run as a spreadsheet formula. */
final class CsvExports {

    /** Rows are made as they are written. */
    record Table(String header, Stream<List<@Nullable Object>> rows) {}

    private final Results results;
    private final Overview overview;

    CsvExports(Results results, Overview overview) {
        this.results = results;
        this.overview = overview;
    }

    /** By file name. Each takes a portfolio, or null for all. */
    Map<String, Function<@Nullable String, Table>> tables() {
        return Map.of(
                "portfolios.csv",
                this::measures,
                "overview.csv",
                this::overview,
                "doubts.csv",
                this::doubts,
                "history.csv",
                this::history,
                "largest.csv",
                this::largest,
                "alerts.csv",
                this::alerts,
                "rejects.csv",
                portfolio -> rejects());
    }

    private Table measures(@Nullable String portfolio) {
        return new Table(
                "portfolio,as_of,measure,value,lower,upper,reason",
                assessments(portfolio)
                        .flatMap(assessment ->
                                measureRows(assessment.measures(), assessment.portfolio(), assessment.asOf())));
    }

    private Table history(@Nullable String portfolio) {
        if (portfolio == null) {
            throw Problem.badRequest("A history belongs to one portfolio. Add ?portfolio=NAME.");
        }
        List<RecordPosition> places =
                results.historyIndex(results.require(portfolio).portfolio()).after(Long.MIN_VALUE);
        return new Table(
                "portfolio,assessed_at,as_of,claims,measure,value,lower,upper,reason",
                results.history(places).stream()
                        .map(json -> Json.read(json, HistoryPoint.class))
                        .flatMap(point -> measureRows(
                                point.measures(), portfolio, point.assessedAt(), point.asOf(), point.claims())));
    }

    private Table overview(@Nullable String portfolio) {
        return new Table(
                "portfolio,state,open_alerts,as_of,claims,total,currency,var_measure,var,var_limit,ruin_measure,ruin,ruin_limit,doubts",
                overview.rows(portfolio).stream()
                        .map(row -> cells(
                                row.portfolio(),
                                row.state().text(),
                                row.openAlerts(),
                                row.asOf(),
                                row.claims(),
                                row.total(),
                                row.currency(),
                                row.annualVar().measure(),
                                row.annualVar().value(),
                                row.annualVar().limit(),
                                row.ruin().measure(),
                                row.ruin().value(),
                                row.ruin().limit(),
                                row.doubts().stream()
                                        .map(Assessment.Doubt::code)
                                        .collect(Collectors.joining(" ")))));
    }

    private Table doubts(@Nullable String portfolio) {
        return new Table(
                "portfolio,as_of,code,message",
                assessments(portfolio)
                        .flatMap(assessment -> assessment.doubts().stream()
                                .map(doubt -> cells(
                                        assessment.portfolio(), assessment.asOf(), doubt.code(), doubt.message()))));
    }

    private Table largest(@Nullable String portfolio) {
        return new Table(
                "portfolio,claim_id,source,occurred_at,amount",
                assessments(portfolio)
                        .flatMap(assessment -> assessment.largest().stream()
                                .map(claim -> cells(
                                        assessment.portfolio(),
                                        claim.claimId(),
                                        claim.source(),
                                        claim.occurredAt(),
                                        claim.amount()))));
    }

    private Table alerts(@Nullable String portfolio) {

        return new Table(
                "id,raised_at,portfolio,rule,measure,state,limit,value,lower,upper,as_of,summary,drivers",
                results.alerts.timeline(portfolio).stream()
                        .map(change -> Json.read(change.json, Alert.class))
                        .map(alert -> cells(
                                alert.id(),
                                alert.raisedAt(),
                                alert.portfolio(),
                                alert.rule(),
                                alert.measure(),
                                alert.state().text(),
                                alert.limit(),
                                alert.value(),
                                alert.lower(),
                                alert.upper(),
                                alert.asOf(),
                                alert.summary(),
                                alert.drivers().stream()
                                        .map(Alert.Driver::claimId)
                                        .collect(Collectors.joining(" ")))));
    }

    private Table rejects() {
        return new Table(
                "rejected_at,topic,partition,offset,cause,value",
                results.rejects.newestFirst().stream()
                        .map(json -> Json.read(json, Reject.class))
                        .map(reject -> cells(
                                reject.rejectedAt(),
                                reject.topic(),
                                reject.partition(),
                                reject.offset(),
                                reject.cause(),
                                readable(reject.value()))));
    }

    private static String readable(@Nullable String base64) {
        return base64 == null ? "" : Text.oneLine(new String(Base64.getDecoder().decode(base64), UTF_8));
    }

    private Stream<Assessment> assessments(@Nullable String portfolio) {
        return results.assessments(portfolio).stream().map(PackedAssessment::read);
    }

    private static Stream<List<@Nullable Object>> measureRows(
            Map<String, Measure> measures, @Nullable Object... first) {
        return measures.entrySet().stream().map(entry -> {
            Measure measure = entry.getValue();
            List<@Nullable Object> row = new ArrayList<>(cells(first));
            row.addAll(cells(entry.getKey(), measure.value(), measure.lower(), measure.upper(), measure.reason()));
            return row;
        });
    }

    private static List<@Nullable Object> cells(@Nullable Object... cells) {
        return Arrays.asList(cells);
    }

    static void write(Context context, String fileName, Table table) throws IOException {
        context.contentType("text/csv; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=" + fileName);
        Writer out = new OutputStreamWriter(context.res().getOutputStream(), UTF_8);
        // Without the byte order mark Excel reads UTF-8 as a legacy code page.
        out.write('\ufeff');
        CsvWriter csv = CsvWriter.builder().build(out);
        csv.writeRecord(table.header.split(","));
        table.rows.forEach(
                row -> csv.writeRecord(row.stream().map(CsvExports::cell).toList()));
        csv.flush();
    }

    /** Numbers stay numbers, negative ones too. Text that looks like a formula gets an apostrophe. */
    static String cell(@Nullable Object value) {
        if (value == null) {
            return "";
        }
        return value instanceof Number ? value.toString() : SpreadsheetText.guarded(value.toString());
    }
}
