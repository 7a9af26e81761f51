package dev.tailwatch.web.routes;

import dev.tailwatch.assessment.catalogue.MeasureCatalogue;
import dev.tailwatch.claim.Text;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.http.Replies;
import dev.tailwatch.web.http.Requests;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.PackedAssessment;
import dev.tailwatch.web.results.RecordPosition;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.codec.Json;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes that read figures, alerts and rejects. */
public final class ResultRoutes {
    private final Results results;
    private final Overview overview;

    public ResultRoutes(Results results, Overview overview) {
        this.results = results;
        this.overview = overview;
    }

    public void addTo(RoutesConfig routes) {
        routes.get("/api/measures", context -> Replies.json(context, MeasureCatalogue.entries()));
        get(routes, "/api/portfolios", context -> Replies.list(context, results.assessments(), PackedAssessment::json));
        get(
                routes,
                "/api/portfolios/{name}",
                context -> Replies.raw(context, named(context).json()));
        get(routes, "/api/portfolios/{name}/history", this::history);
        get(
                routes,
                "/api/portfolios/{name}/diagnostics",
                context ->
                        Replies.raw(context, results.diagnostics(named(context).portfolio())));
        get(routes, "/api/overview", context -> Replies.list(context, overview.rows(filter(context)), Json::bytes));
        get(
                routes,
                "/api/alerts",
                context -> Replies.list(context, results.alerts.open(filter(context)), alert -> alert.json));
        get(
                routes,
                "/api/alerts/timeline",
                context -> Replies.list(context, results.alerts.timeline(filter(context)), alert -> alert.json));
        get(
                routes,
                "/api/rejects",
                context -> Replies.list(context, results.rejects.newestFirst(), Function.identity()));
        CsvExports exports = new CsvExports(results, overview);
        exports.tables()
                .forEach((name, table) -> get(
                        routes,
                        "/api/export/" + name,
                        context -> CsvExports.write(context, name, table.apply(filter(context)))));
    }

    private void get(RoutesConfig routes, String path, Handler handler) {
        routes.get(path, context -> {
            results.requireCaughtUp();
            handler.handle(context);
        });
    }

    private void history(Context context) throws IOException {
        List<RecordPosition> places =
                results.historyIndex(named(context).portfolio()).after(since(context));
        Replies.array(context, results.history(Replies.page(context, places)), Function.identity());
    }

    private PackedAssessment named(Context context) {
        return results.require(Requests.portfolio(context));
    }

    private static @Nullable String filter(Context context) {
        return Requests.query(context, "portfolio");
    }

    private static long since(Context context) {
        String since = Requests.query(context, "since");
        try {
            return since == null ? Long.MIN_VALUE : Instant.parse(since).toEpochMilli();
        } catch (DateTimeParseException | ArithmeticException e) {
            throw Problem.badRequest(
                    "since is " + Text.quoted(String.valueOf(since)) + ". Write it like 2024-01-31T09:00:00Z.");
        }
    }
}
