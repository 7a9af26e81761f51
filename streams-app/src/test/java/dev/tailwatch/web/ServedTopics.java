package dev.tailwatch.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.TestBroker;
import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.delivery.ReceiverStatus;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.refit.FreshnessMarks;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.SettingsTopic;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.kafka.TopicFollower;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;

/** A real server on topics of its own, which a test fills as the topology would. Each response is held against OpenAPI. */
final class ServedTopics implements AutoCloseable {
    static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final Duration PATIENCE = Duration.ofSeconds(30);

    final AtomicReference<Health> health = new AtomicReference<>(new Health(Health.State.RUNNING, "", 0L));
    final Cluster cluster;
    WebServer server;

    /** Those of the instance that was started last. */
    LiveSettings settings;

    private final Settings file;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Deque<Runnable> readers = new ArrayDeque<>();
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();

    ServedTopics(String yaml) {
        file = Settings.parse(TestBroker.ownTopics() + yaml);
        cluster = new Cluster(TestBroker.bootstrapServers(), file);
        cluster.createMissing(Topic.values());
        producer = cluster.producer();
        server = start(cluster, 0);
        await().atMost(PATIENCE).until(() -> get("/health/ready").statusCode() == 200);
    }

    /** Another instance, which reads the topics for itself. */
    WebServer start(Cluster source, int port) {
        settings = new LiveSettings(file, RuleCheck::check);
        SharedReader reader = new SharedReader(source, failures::add);
        SettingsTopic overrides = new SettingsTopic(source, reader, settings);
        Results results = new Results(source, reader, settings);
        readers.push(results::close);
        readers.push(reader::close);
        reader.start();
        ReceiverStatus desk = new ReceiverStatus(
                "desk", "webhook", ReceiverStatus.State.FAILING, 3, 1, 2, Instant.now(), null, "HTTP 500");
        return new WebServer(
                new HttpSettings(settings.file(), "127.0.0.1", port, Map.of()),
                source,
                overrides,
                results,
                new Peers(),
                health::get,
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                () -> List.of(desk),
                failures::add);
    }

    /** Stops the server, and the readers of every instance. */
    void stop() {
        server.close();
        while (!readers.isEmpty()) {
            readers.pop().run();
        }
    }

    void write(Topic topic, String key, Object result) {
        writeRaw(topic, key, result == null ? null : cluster.codec().write(topic, cluster.name(topic), result));
    }

    void writeRaw(Topic topic, String key, byte[] value) {
        writeRaw(topic, key, value, topic == Topic.ASSESSMENTS ? FreshnessMarks.madeWith(settings.of(key)) : List.of());
    }

    /** Says that a change of the portfolio has waited for its refit since then. */
    void due(String portfolio, Instant since) {
        byte[] nothing = cluster.codec().write(Topic.STATUS, cluster.name(Topic.STATUS), Tally.NONE);
        writeRaw(Topic.STATUS, FreshnessMarks.dueKey(portfolio), nothing, FreshnessMarks.dueSince(since));
    }

    private void writeRaw(Topic topic, String key, byte[] value, Iterable<Header> headers) {
        var unused =
                producer.send(new ProducerRecord<>(cluster.name(topic), null, key.getBytes(UTF_8), value, headers));
    }

    /** Every record now on a topic. */
    List<String> records(Topic topic) {
        List<String> values = new CopyOnWriteArrayList<>();
        try (TopicFollower follower = new TopicFollower(
                cluster,
                Set.of(topic),
                (same, record) -> values.add(record.value() == null ? null : new String(record.value(), UTF_8)),
                failures::add)) {
            follower.caughtUp().join();
        }
        return values;
    }

    /** Repeats a request until its JSON meets a condition. */
    JsonNode awaitJson(String path, Predicate<JsonNode> wanted) {
        return await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .until(() -> json(get(path)), json -> !json.has("title") && wanted.test(json));
    }

    HttpResponse<String> get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    HttpResponse<String> send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = request(path).method(method, HttpRequest.BodyPublishers.ofString(body));
        return send(headers.length == 0 ? request : request.headers(headers));
    }

    HttpResponse<String> send(HttpRequest.Builder request) {
        HttpResponse<String> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        OpenApi.check(response);
        return response;
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
                .timeout(PATIENCE);
    }

    /** For requests that Java's client will not send. Returns the whole response. */
    String exchange(String requestLine, String... headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            String head =
                    requestLine + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    static JsonNode json(HttpResponse<String> response) {
        return Json.read(response.body().getBytes(UTF_8), JsonNode.class);
    }

    static String encoded(String name) {
        return URLEncoder.encode(name, UTF_8).replace("+", "%20").replace(".", "%2E");
    }

    @Override
    public void close() {
        stop();
        producer.close();
        assertThat(failures).isEmpty();
    }
}
