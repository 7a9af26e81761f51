package dev.tailwatch.web;

import static dev.tailwatch.web.ServedTopics.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.TestBroker;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.results.SettingsHistory;
import dev.tailwatch.wire.kafka.SettingsTopic;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Topic;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two instances, each with a reader of its own, change one portfolio's settings. */
class SettingsRacesIT {
    private static final String PATH = "/api/portfolios/fire/settings";
    private static final int ROUNDS = 8;

    private final ServedTopics served = new ServedTopics("defaults: {capital: 100}");
    private final WebServer one = served.server;
    private final WebServer other = served.start(served.cluster, 0);

    @BeforeEach
    void theOtherIsReady() {
        await().atMost(ServedTopics.PATIENCE)
                .until(() -> send(other, "/health/ready", "GET", "").join().statusCode() == 200);
    }

    @AfterEach
    void stop() {
        other.close();
        served.close();
    }

    private static CompletableFuture<HttpResponse<String>> send(
            WebServer server, String path, String method, String body, String... etags) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        Stream.of(etags).forEach(etag -> request.header("If-Match", etag));
        return ServedTopics.CLIENT
                .sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> {
                    OpenApi.check(response);
                    return response;
                });
    }

    private static CompletableFuture<HttpResponse<String>> put(
            WebServer server, String key, int value, String... etags) {
        return send(server, PATH, "PUT", "{\"%s\": %d}".formatted(key, value), etags);
    }

    private static String etag(HttpResponse<String> response) {
        return response.headers().firstValue("ETag").orElseThrow();
    }

    @Test
    void changesOfDifferentKeysAtOnceBothSurvive() {
        for (int round = 1; round <= ROUNDS; round++) {
            var both = List.of(put(one, "capital", round), put(other, "premium_per_year", round));
            assertThat(both).allMatch(answer -> answer.join().statusCode() == 200);

            List<String> records = served.records(Topic.SETTINGS);
            assertThat(records).hasSize(2 * round);
            assertThat(records.get(2 * round - 1)).contains("\"capital\":" + round, "\"premium_per_year\":" + round);
        }
    }

    @Test
    void ofTwoChangesFromOneEtagExactlyOneWins() {
        String etag = etag(served.get(PATH));
        int capital = 100;
        for (int round = 1; round <= ROUNDS; round++) {
            var answers = Stream.of(put(one, "capital", 2 * round, etag), put(other, "capital", 2 * round + 1, etag))
                    .map(CompletableFuture::join)
                    .sorted(Comparator.comparing(HttpResponse::statusCode))
                    .toList();
            assertThat(answers).extracting(HttpResponse::statusCode).containsExactly(200, 412);

            int before = capital;
            capital = json(answers.get(0)).at("/effective/capital").asInt();
            etag = etag(answers.get(0));
            JsonNode refusal = json(answers.get(1));
            assertThat(refusal.get("changes"))
                    .hasToString("[{\"key\":\"capital\",\"from\":%d,\"to\":%d}]".formatted(before, capital));
            assertThat(refusal.at("/settings/etag").asText()).isEqualTo(etag);
        }
        assertThat(json(served.get(PATH + "/history"))).hasSize(ROUNDS);

        served.stop();
        served.server = served.start(served.cluster, 0);
        JsonNode restarted =
                served.awaitJson(PATH, view -> view.at("/effective/capital").asInt() >= 2 * ROUNDS);
        assertThat(restarted.at("/effective/capital").asInt()).isEqualTo(capital);
        assertThat(restarted.get("etag").asText()).isEqualTo(etag);
    }

    @Test
    void aRecordWrittenStraightToTheTopicMakesAnEtagStale() {
        String first = etag(put(one, "capital", 500).join());
        served.writeRaw(Topic.SETTINGS, "fire", "capital: 600".getBytes(UTF_8));
        String second = served.awaitJson(
                        PATH, view -> view.at("/effective/capital").asInt() == 600)
                .get("etag")
                .asText();

        HttpResponse<String> stale = send(other, PATH, "DELETE", "", first).join();
        assertThat(stale.statusCode()).isEqualTo(412);
        assertThat(json(stale).get("detail").asText()).contains("fire", "(capital)", "Read them again");
        HttpResponse<String> nonsense = put(other, "capital", 1, "nonsense").join();
        assertThat(nonsense.statusCode()).isEqualTo(412);
        assertThat(json(nonsense).has("changes")).isFalse();
        assertThat(served.get(PATH, "If-None-Match", second).statusCode()).isEqualTo(200);
        assertThat(send(other, PATH, "DELETE", "", first + ", W/" + second)
                        .join()
                        .statusCode())
                .isEqualTo(200);
        assertThat(put(one, "capital", 700, "*").join().statusCode()).isEqualTo(200);
    }

    @Test
    void aChangeThatWasNeverCommittedIsInForceNowhereAndARefusedOneIsNeverTheLastRecord() throws Exception {
        put(one, "capital", 500).join();
        String topic = served.cluster.name(Topic.SETTINGS);
        Map<String, Object> config =
                Map.of("bootstrap.servers", TestBroker.bootstrapServers(), "transactional.id", topic);
        CompletableFuture<HttpResponse<String>> waiting;
        try (var dying = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
            dying.initTransactions();
            dying.beginTransaction();
            dying.send(new ProducerRecord<>(topic, "fire", "capital: 1")).get();
            waiting = put(other, "premium_per_year", 80);
            dying.abortTransaction();
        }
        assertThat(json(waiting.join()).get("override")).hasToString("{\"capital\":500,\"premium_per_year\":80}");

        // Another writer slips in after the check, which no wait beforehand can prevent.
        LiveSettings settings = new LiveSettings(Settings.parse(""), any -> {});
        try (SharedReader reader = new SharedReader(served.cluster, failure -> {});
                var everything = served.cluster.consumer(Map.of("isolation.level", "read_uncommitted"))) {
            SettingsTopic third = new SettingsTopic(served.cluster, reader, settings);
            reader.start();
            reader.caughtUp(Topic.SETTINGS).join();
            List<String> winner = new ArrayList<>();
            assertThatThrownBy(() -> third.change("fire", SettingsHistory.author(null), inForce -> {
                        if (!winner.isEmpty()) {
                            throw new IllegalStateException("stale");
                        }
                        winner.add(etag(put(one, "capital", 600).join()));
                        return "capital: 2";
                    }))
                    .hasMessage("stale");

            List<String> log = new ArrayList<>();
            everything.assign(List.of(new TopicPartition(topic, 0)));
            await().atMost(ServedTopics.PATIENCE).pollInSameThread().until(() -> {
                everything.poll(Duration.ofMillis(100)).forEach(record -> log.add(new String(record.value(), UTF_8)));
                return log.size() == 6;
            });
            String inForce = "{\"capital\":600,\"premium_per_year\":80}";
            assertThat(log).endsWith(inForce, "capital: 2", inForce);
            assertThat(put(other, "capital", 700, winner.get(0)).join().statusCode())
                    .isEqualTo(200);
        }
    }
}
