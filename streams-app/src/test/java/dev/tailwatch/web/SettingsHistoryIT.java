package dev.tailwatch.web;

import static dev.tailwatch.web.ServedTopics.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Topic;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class SettingsHistoryIT {
    private static final String SETTINGS = "/api/portfolios/fire/settings";
    private static final String HISTORY = SETTINGS + "/history";
    private static final String[] ACTUARY = {"Authorization", "Bearer actuary-token-of-this-test"};

    private static List<String> lines(JsonNode history) {
        return history.valueStream()
                .map(change ->
                        change.get("via").asText() + " " + change.get("by").asText() + " "
                                + change.get("changes").toString().replace("\"", ""))
                .toList();
    }

    @Test
    void aChangeHasItsTokensNameAndTheValuesThatWereInForce() {
        try (ServedTopics served = new ServedTopics("""
                defaults: {capital: 100}
                http: {tokens: [{name: <b>Köln, token: actuary-token-of-this-test, right: write}]}""")) {
            served.send("PUT", SETTINGS, "{\"capital\": 500, \"window\": \"5 years\"}", ACTUARY);
            served.send("PUT", SETTINGS, "{\"capital\": 600}", ACTUARY);
            served.send("PUT", "/api/portfolios/motor/settings", "{\"capital\": 7}", ACTUARY);
            served.send("DELETE", SETTINGS, "", ACTUARY);

            assertThat(lines(json(served.get(HISTORY, ACTUARY))))
                    .containsExactly(
                            "api <b>Köln [{key:capital,from:600,to:100},{key:window,from:5 years,to:null}]",
                            "api <b>Köln [{key:capital,from:500,to:600}]",
                            "api <b>Köln [{key:capital,from:100,to:500},{key:window,from:null,to:5 years}]");
            assertThat(served.records(Topic.SETTINGS)).startsWith("{\"capital\":500,\"window\":\"5 years\"}");
        }
    }

    @Test
    void recordsOfOtherWritersHaveAHistoryThatOutlastsThem() throws Exception {
        try (ServedTopics served = new ServedTopics("")) {
            served.stop();
            // As the first release stored an override, and then as a person might write one.
            served.writeRaw(Topic.SETTINGS, "fire", "{\"capital\":500}".getBytes(UTF_8));
            served.writeRaw(Topic.SETTINGS, "fire", "capital: plenty".getBytes(UTF_8));
            served.writeRaw(Topic.SETTINGS, "fire", "Capital: 600".getBytes(UTF_8));
            served.server = served.start(served.cluster, 0);
            JsonNode history = served.awaitJson(HISTORY, json -> json.size() == 3);
            assertThat(lines(history))
                    .containsExactly(
                            "topic null [{key:capital,from:500,to:600}]",
                            "topic null []",
                            "topic null [{key:capital,from:null,to:500}]");
            assertThat(history.at("/1/refused").asText()).contains("plenty");

            served.stop();
            forgetSettingsRecords(served.cluster);
            served.server = served.start(served.cluster, 0);
            assertThat(served.awaitJson(HISTORY, json -> true)).isEqualTo(history);
            served.send("PUT", SETTINGS, "{\"capital\": 700}");
            assertThat(lines(json(served.get(HISTORY))))
                    .hasSize(4)
                    .startsWith("api null [{key:capital,from:600,to:700}]");

            served.stop();
            served.server = served.start(served.cluster, 0);
            assertThat(served.awaitJson(HISTORY, json -> true)).hasSize(4);
            assertThat(served.records(Topic.SETTINGS_HISTORY)).hasSize(4);
        }
    }

    /** Does at once what compaction would do in time. */
    private static void forgetSettingsRecords(Cluster cluster) throws Exception {
        String topic = cluster.name(Topic.SETTINGS);
        AlterConfigOp deletable =
                new AlterConfigOp(new ConfigEntry("cleanup.policy", "delete"), AlterConfigOp.OpType.SET);
        try (Admin admin = cluster.admin()) {
            admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(deletable)))
                    .all()
                    .get();
            Awaitility.await().ignoreExceptions().until(() -> {
                admin.deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(3)))
                        .all()
                        .get();
                return true;
            });
        }
    }
}
