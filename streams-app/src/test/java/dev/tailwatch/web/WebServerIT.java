package dev.tailwatch.web;

import static dev.tailwatch.web.ServedTopics.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.TestBroker;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebServerIT {
    private static ServedTopics served;

    @BeforeAll
    static void start() {
        served = new ServedTopics("");
    }

    @AfterAll
    static void stop() {
        served.close();
    }

    @Test
    void theOpenApiDocumentListsExactlyTheRoutes() {
        assertThat(served.server.routes().stream().filter(route -> !route.startsWith("HEAD ")))
                .containsExactlyInAnyOrderElementsOf(OpenApi.routes());
        assertThat(json(served.get("/openapi.json")).get("openapi").asText()).startsWith("3.1");
    }

    @Test
    void theCatalogueOfMeasuresIsServed() {
        assertThat(json(served.get("/api/measures")))
                .filteredOn(
                        entry -> "claims_per_year".matches(entry.get("pattern").asText()))
                .map(entry ->
                        entry.get("label").asText() + ", " + entry.get("unit").asText())
                .containsExactly("Claims a year, per_year");
    }

    @Test
    void statusAddsUpTheLatestTallyOfEachTask() {
        served.write(Topic.STATUS, "0_0", new Tally(1, 1, 1, 0, 1, 1, 1));
        served.write(Topic.STATUS, "0_1", new Tally(100, 20, 3, 0, 4, 5, 6));
        served.write(Topic.STATUS, "0_0", new Tally(7, 2, 1, 0, 0, 0, 0));

        JsonNode status =
                served.awaitJson("/api/status", json -> json.get("applied").asInt() == 107);
        assertThat(Stream.of("ignored", "rejected", "moved", "pending_refits", "catching_up", "lag")
                        .map(key -> status.get(key).asInt()))
                .containsExactly(22, 4, 4, 5, 6, 0);
        assertThat(status.at("/receivers/0/state").asText()).isEqualTo("failing");
        AtomicLong ignored = new AtomicLong();
        await().atMost(ServedTopics.PATIENCE).until(() -> {
            served.write(Topic.STATUS, "0_2", new Tally(0, ignored.addAndGet(100), 0, 0, 0, 0, 0));
            return json(served.get("/api/status")).get("rate").asDouble() > 0;
        });
    }

    @ParameterizedTest
    @CsvSource({"STARTING,200,503", "RESTORING,200,503", "WAITING,200,503", "FAILED,503,503", "RUNNING,200,200"})
    void healthFollowsTheTopology(Health.State state, int live, int ready) {
        Health before = served.health.getAndSet(new Health(state, "", null));
        try {
            assertThat(served.get("/health/live").statusCode()).isEqualTo(live);
            assertThat(served.get("/health/ready").statusCode()).isEqualTo(ready);
            assertThat(served.send("HEAD", "/health/ready", "").statusCode()).isEqualTo(ready);
            assertThat(json(served.get("/api/status")).get("lag_known").asBoolean())
                    .isFalse();
        } finally {
            served.health.set(before);
        }
    }

    @Test
    void untilItHasReadTheTopicsItIsNotReadyAndGivesNoEmptyListOfAlerts() {
        try (ServedTopics own = new ServedTopics("")) {
            Cluster unmade = new Cluster(TestBroker.bootstrapServers(), Settings.parse(TestBroker.ownTopics()));
            own.stop();
            own.server = own.start(unmade, 0);

            assertThat(own.get("/health/live").statusCode()).isEqualTo(200);
            assertThat(own.get("/health/ready").statusCode()).isEqualTo(503);
            assertThat(own.get("/api/alerts").statusCode()).isEqualTo(503);
            assertThat(own.get("/metrics").body())
                    .contains("tailwatch_ready 0.0")
                    .doesNotContain("tailwatch_claims_total");

            unmade.createMissing(Topic.values());
            own.awaitJson("/health/ready", ready -> ready.get("state").asText().equals("running"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GET /api/portfolios/nobody,404,No portfolio is named",
        "GET /api/nothing,404,openapi.json",
        "GET /../openapi.json,400,Percent-encode",
        "GET /%2e%2e/log4j2.component.properties,400,Percent-encode",
        "GET /vendor/../openapi.json,404,No route",
        "DELETE /api/portfolios,405,Allow: GET",
        "GET /api/portfolios?limit=0,400,whole number",
        "GET /api/portfolios?offset=-1,400,whole number",
        "GET /api/alerts?portfolio=100%,400,%25",
        "GET /api/portfolios/100%,400,Percent-encode",
        "GET /api/export/history.csv,400,?portfolio="
    })
    void errorsAreProblemsWithARemedy(String request, int status, String remedy) throws IOException {
        assertThat(served.exchange(request, "Host: localhost"))
                .startsWith("HTTP/1.1 " + status)
                .contains("application/problem+json", "\"status\":" + status, remedy);
    }

    @Test
    void eChartsComesFromTheJarAndIsNotSentTwice() {
        HttpResponse<String> first = served.get("/vendor/echarts.js");

        assertThat(first.statusCode()).isEqualTo(200);
        assertThat(first.body()).contains("echarts");
        assertThat(first.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/javascript");
        assertThat(served.get(
                                "/vendor/echarts.js",
                                "If-None-Match",
                                first.headers().firstValue("ETag").orElseThrow())
                        .statusCode())
                .isEqualTo(304);
    }

    @Test
    void aTakenPortGetsOneClearLine() {
        assertThatThrownBy(() -> served.start(served.cluster, served.server.port()))
                .hasMessageContainingAll("port " + served.server.port(), "--port")
                .hasMessageNotContaining("\n");
    }
}
