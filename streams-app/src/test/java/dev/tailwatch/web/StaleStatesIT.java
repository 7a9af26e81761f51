package dev.tailwatch.web;

import static dev.tailwatch.web.SampleResults.assessment;
import static dev.tailwatch.web.ServedTopics.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.refit.FreshnessMarks;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Nothing is ok on evidence that is not current, and the API, the export and the metrics agree on it. */
class StaleStatesIT {
    static final String STALL = "Intake has stalled on claims, partition 1.";
    static final Health RUNNING = new Health(Health.State.RUNNING, "", 0L);
    static final Health STALLED = new Health(
            Health.State.RUNNING, "", 1L, Duration.ofSeconds(14), List.of(new Health.Stall("claims", 1, STALL)), STALL);

    private final ServedTopics served = new ServedTopics("""
            defaults: {rules: [{name: var, measure: annual_var_99.5, above: 1000}]}
            groups:
              company: {portfolios: [fire, motor], own_funds: 900, rules: [{name: var, measure: net_annual_var_99.5, above: 9}]}""");

    @BeforeEach
    void allAreOk() {
        List.of("fire", "motor", "other").forEach(name -> served.write(Topic.ASSESSMENTS, name, assessment(name, 1)));
        ObjectNode group = Json.MAPPER.valueToTree(assessment("company", 1));
        group.withObject("/measures").set("net_annual_var_99.5", group.at("/measures/annual_var_99.5"));
        group.putArray("members").add("fire").add("motor");
        served.write(Topic.ASSESSMENTS, "company", group);
        statesAre("company=ok", "fire=ok", "motor=ok", "other=ok");
    }

    @AfterEach
    void stop() {
        served.close();
    }

    private void statesAre(String... states) {
        served.awaitJson(
                "/api/overview",
                rows -> rows.valueStream()
                        .map(row -> row.get("portfolio").asText() + "="
                                + row.get("state").asText())
                        .sorted()
                        .toList()
                        .equals(List.of(states)));
        for (String state : states) {
            Object[] parts = state.split("=", 2);
            assertThat(served.get("/metrics").body())
                    .contains("tailwatch_portfolio_state{portfolio=\"%s\",state=\"%s\"} 1".formatted(parts));
            assertThat(served.get("/api/export/overview.csv").body()).contains("%s,%s,".formatted(parts));
        }
    }

    private String cause(String portfolio) {
        return json(served.get("/api/overview?portfolio=" + portfolio))
                .at("/0/cause")
                .asText();
    }

    @Test
    void stuckIntakeLeavesNothingOkAndHidesNoAlert() {
        served.write(Topic.ALERTS, "other", SampleResults.alert("other", "var", Alert.State.CRITICAL));
        served.health.set(STALLED);
        statesAre("company=unknown", "fire=unknown", "motor=unknown", "other=critical");
        assertThat(List.of(cause("fire"), cause("other"))).containsOnly(STALL);
        assertThat(json(served.get("/api/status")).at("/stalls/0/partition").asInt())
                .isEqualTo(1);
        assertThat(served.get("/metrics").body())
                .contains(
                        "tailwatch_stalled_partitions 1", "tailwatch_delay_seconds 14", "tailwatch_portfolios_stale 4");

        for (Health.State state : List.of(Health.State.WAITING, Health.State.FAILED)) {
            served.health.set(new Health(state, "Kafka is not answering.", null));
            statesAre("company=unknown", "fire=unknown", "motor=unknown", "other=critical");
            assertThat(cause("fire")).contains("Kafka is not answering.");
        }
        served.health.set(RUNNING);
        statesAre("company=ok", "fire=ok", "motor=ok", "other=critical");
    }

    @Test
    void aMembersUnseenSettingsOverdueRefitOrFailureMakeItAndItsGroupUnknown() {
        served.send("PUT", "/api/portfolios/fire/settings", "{\"capital\": 5}");
        statesAre("company=unknown", "fire=unknown", "motor=ok", "other=ok");
        assertThat(cause("company")).contains("member", "fire", "present settings");

        served.write(Topic.ASSESSMENTS, "fire", assessment("fire", 1));
        served.due("other", Instant.now());
        served.due("motor", Instant.now().minus(Duration.ofHours(1)));
        statesAre("company=unknown", "fire=ok", "motor=unknown", "other=ok");
        assertThat(cause("motor")).contains("overdue");

        served.write(Topic.STATUS, FreshnessMarks.dueKey("motor"), null);
        statesAre("company=ok", "fire=ok", "motor=ok", "other=ok");

        served.write(Topic.ASSESSMENTS, "fire", assessment("fire", 1, new Assessment.Doubt("failed", "It broke.")));
        statesAre("company=unknown", "fire=unknown", "motor=ok", "other=ok");
        assertThat(served.get("/metrics").body()).contains("tailwatch_portfolios_failed 1");
    }
}
