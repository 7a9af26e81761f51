package dev.tailwatch.web;

import static dev.tailwatch.web.SampleResults.alert;
import static dev.tailwatch.web.SampleResults.assessment;
import static dev.tailwatch.web.SampleResults.point;
import static dev.tailwatch.web.ServedTopics.encoded;
import static dev.tailwatch.web.ServedTopics.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.intake.Reject;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Topic;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultRoutesIT {
    private static ServedTopics served;

    @BeforeAll
    static void start() {
        served = new ServedTopics("""
                portfolios:
                  within: {rules: [{name: var, measure: annual_var_99.5, above: 1000}, {name: loose, measure: annual_var_99.5, above: 5000}]}
                  blind: {rules: [{name: ruin, measure: ruin_1y, above: 0.005}]}
                """);
    }

    @AfterAll
    static void stop() {
        served.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<img src=x onerror=alert(1)> Köln/Süd",
                "..",
                ".",
                "100%",
                "%2F",
                "a+b c",
                "a\\b;c?d#e",
                "../../x",
                "/",
                "x/history",
                "a\nb",
                "火災🔥"
            })
    void anyNameIsReachableInThePathAndInTheQuery(String name) {
        served.write(Topic.HISTORY, name, point(name, 1));
        served.write(Topic.ASSESSMENTS, name, assessment(name, 900));
        served.awaitJson("/api/portfolios/-/history?name=" + encoded(name), history -> history.size() == 1);

        assertThat(served.get("/api/portfolios/" + encoded(name)).body())
                .isEqualTo(new String(Json.bytes(assessment(name, 900)), UTF_8));
        assertThat(json(served.get("/api/portfolios/" + encoded(name) + "/history"))
                        .at("/0/portfolio")
                        .asText())
                .isEqualTo(name);
    }

    @Test
    void linksLeadThroughEveryPage() {
        IntStream.range(0, 5)
                .forEach(i -> served.write(Topic.ALERTS, "p&q", alert("p&q", "r" + i, Alert.State.WARNING)));
        served.awaitJson("/api/alerts?portfolio=p%26q", alerts -> alerts.size() == 5);

        List<String> rules = new ArrayList<>();
        for (String next = "/api/alerts?portfolio=p%26q&limit=2"; next != null; ) {
            HttpResponse<String> page = served.get(next);
            assertThat(page.headers().firstValue("X-Total-Count")).hasValue("5");
            assertThat(json(page).size()).isBetween(1, 2);
            rules.addAll(json(page).findValuesAsText("rule"));
            Matcher link = Pattern.compile("<([^>]+)>; rel=\"next\"")
                    .matcher(page.headers().firstValue("Link").orElseThrow());
            next = link.find() ? link.group(1) : null;
        }
        assertThat(rules).containsExactly("r4", "r3", "r2", "r1", "r0");
    }

    @Test
    void openAlertsAreTheLatestStateOfEachRuleAndTheTimelineHasThemAll() {
        served.write(Topic.ASSESSMENTS, "alerted", assessment("alerted", 1200));
        served.write(Topic.ALERTS, "alerted", alert("alerted", "a", Alert.State.WARNING));
        served.write(Topic.ALERTS, "alerted", alert("alerted", "a", Alert.State.CRITICAL));
        served.write(Topic.ALERTS, "alerted", alert("alerted", "b", Alert.State.WARNING));
        served.write(Topic.ALERTS, "alerted", alert("alerted", "c", Alert.State.WARNING));
        served.write(Topic.ALERTS, "alerted", alert("alerted", "b", Alert.State.RESOLVED));

        JsonNode timeline = served.awaitJson("/api/alerts/timeline?portfolio=alerted", changes -> changes.size() == 5);
        assertThat(timeline.findValuesAsText("id"))
                .containsExactly("b-resolved", "c-warning", "b-warning", "a-critical", "a-warning");
        assertThat(json(served.get("/api/alerts?portfolio=alerted")).findValuesAsText("id"))
                .containsExactly("a-critical", "c-warning");
        served.awaitJson(
                "/api/overview",
                rows -> rows.at("/0/portfolio").asText().equals("alerted")
                        && rows.at("/0/state").asText().equals("critical"));
        assertThat(served.get("/api/export/alerts.csv?portfolio=alerted").body().lines())
                .hasSize(6)
                .last()
                .asString()
                .endsWith(",'=1+1");
    }

    @Test
    void theOverviewGivesNoAllClearWithoutARuleThatCanBeJudged() {
        Stream.of("within", "blind", "ruleless")
                .forEach(name -> served.write(Topic.ASSESSMENTS, name, assessment(name, 900)));

        assertThat(row("ruleless").get("state").asText()).isEqualTo("no_rules");
        assertThat(row("blind").get("state").asText()).isEqualTo("unknown");
        assertThat(row("blind").at("/ruin/reason").asText()).isEqualTo("capital is not set");
        assertThat(row("within").get("state").asText()).isEqualTo("ok");
        assertThat(row("within").at("/annual_var/value").asDouble()).isEqualTo(900);
        assertThat(row("within").at("/annual_var/limit").asDouble()).isEqualTo(1000);
        assertThat(served.get("/api/export/overview.csv?portfolio=within").body())
                .contains("within,ok,0,1990-12-31,2167,7335.5,DKK,annual_var_99.5,900.0,1000.0,ruin_1y,,");

        served.write(Topic.ASSESSMENTS, "within", assessment("within", 1001));
        served.awaitJson(
                "/api/overview?portfolio=within",
                rows -> rows.at("/0/state").asText().equals("unknown"));
    }

    @Test
    void aLongHistoryIsThinnedButSpansAllThatTheTopicHolds() throws Exception {
        try (ServedTopics own = new ServedTopics("")) {
            own.write(Topic.ASSESSMENTS, "long", assessment("long", 900));
            IntStream.range(0, 3_000).forEach(second -> own.write(Topic.HISTORY, "long", point("long", second)));
            JsonNode row = own.awaitJson(
                            "/api/overview", rows -> rows.at("/0/sparkline/23").asInt() == 2_999)
                    .get(0);
            assertThat(row.at("/sparkline/0").asInt(-1)).isZero();

            List<Integer> seconds = json(own.get("/api/portfolios/long/history")).findValues("claims").stream()
                    .map(JsonNode::asInt)
                    .toList();
            assertThat(seconds).hasSize(256).isSorted().startsWith(0).endsWith(2_999);
            assertThat(json(own.get("/api/portfolios/long/history?since=" + SampleResults.START.plusSeconds(2_998))))
                    .hasSize(1);
            assertThat(own.get("/api/export/history.csv?portfolio=long").body().lines())
                    .hasSize(1 + 256 * 5);

            own.stop();
            own.server = own.start(own.cluster, 0);
            own.awaitJson("/api/portfolios/long", assessment -> true);
            try (Admin admin = own.cluster.admin()) {
                admin.deleteRecords(Map.of(
                                new TopicPartition(own.cluster.name(Topic.HISTORY), 0),
                                RecordsToDelete.beforeOffset(2_000)))
                        .all()
                        .get();
            }
            assertThat(json(own.get("/api/portfolios/long/history")).findValues("claims").stream()
                            .map(JsonNode::asInt))
                    .containsExactlyElementsOf(
                            seconds.stream().filter(second -> second >= 2_000).toList());
        }
    }

    @Test
    void diagnosticsAreTheLatestAndEmptyBeforeTheFirst() {
        served.write(Topic.ASSESSMENTS, "plots", assessment("plots", 900));
        served.awaitJson("/api/portfolios/plots/diagnostics", JsonNode::isEmpty);

        for (int points : new int[] {30_000, 20_000}) {
            served.write(
                    Topic.DIAGNOSTICS,
                    "plots",
                    Map.of("hill", new Random(1).doubles(points).toArray()));
            served.awaitJson(
                    "/api/portfolios/plots/diagnostics",
                    plots -> plots.path("hill").size() == points);
        }
    }

    @Test
    void aStrayRecordSpoilsNothingAndATombstoneRemovesItsPortfolio() {
        served.writeRaw(Topic.ASSESSMENTS, "stray", "{\"measures\": ".getBytes(UTF_8));
        served.write(Topic.ASSESSMENTS, "brief", assessment("brief", 900));
        assertThat(served.awaitJson(
                                "/api/portfolios",
                                all -> all.findValuesAsText("portfolio").contains("brief"))
                        .findValuesAsText("portfolio"))
                .doesNotContain("stray");

        served.write(Topic.ASSESSMENTS, "brief", null);
        served.awaitJson(
                "/api/portfolios", all -> !all.findValuesAsText("portfolio").contains("brief"));
    }

    @Test
    void exportsKeepTextAsTextAndNumbersAsNumbers() {
        served.write(Topic.ASSESSMENTS, "@Köln", assessment("@Köln", 900));
        served.write(
                Topic.REJECTS,
                "",
                new Reject(
                        "claims",
                        0,
                        7,
                        SampleResults.START,
                        "Not JSON.",
                        null,
                        Base64.getEncoder().encodeToString("=2+2".getBytes(UTF_8)),
                        false,
                        false));
        served.awaitJson("/api/rejects", rejects -> rejects.size() == 1);
        row("@Köln");

        assertThat(served.get("/api/export/portfolios.csv?portfolio=" + encoded("@Köln"))
                        .body())
                .startsWith("\ufeffportfolio,")
                .contains("'@Köln,1990-12-31,gpd_shape,-0.25,");
        assertThat(served.get("/api/export/largest.csv").body()).contains("'@Köln,'=1+1,core,1980-07-15,263.25");
        assertThat(served.get("/api/export/rejects.csv").body()).contains("claims,0,7,Not JSON.,'=2+2");
    }

    private static JsonNode row(String portfolio) {
        return served.awaitJson("/api/overview?portfolio=" + encoded(portfolio), rows -> rows.size() == 1)
                .get(0);
    }
}
