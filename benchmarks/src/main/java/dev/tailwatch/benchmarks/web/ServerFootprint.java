package dev.tailwatch.benchmarks.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.monitor.EmbeddedBroker;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.refit.HistoryPoint;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.WebServer;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.SettingsTopic;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Topic;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The server's heap, CPU and response times with full result topics. Arguments: portfolios, history points each. */
public final class ServerFootprint {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final LocalDate TODAY = LocalDate.of(2025, 12, 31);

    private ServerFootprint() {}

    public static void main(String[] args) throws Exception {
        int portfolios = args.length > 0 ? Integer.parseInt(args[0]) : 10_000;
        int points = args.length > 1 ? Integer.parseInt(args[1]) : 10;
        Settings settings = Settings.parse(
                "defaults: {capital: 900, premium_per_year: 600, rules: [{name: solvency, measure: ruin_1y, above: 0.005}]}");
        Path directory = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "footprint");
        try (EmbeddedBroker broker = new EmbeddedBroker(directory, 0)) {
            Cluster cluster = new Cluster(broker.bootstrapServers(), settings);
            cluster.createMissing(Topic.values());
            fill(cluster, sample(settings), portfolios, points);
            long withServer = serve(cluster, settings, portfolios, points);
            System.out.printf("The server holds %d MB of heap%n", (withServer - heap()) >> 20);
        }
    }

    /** Returns the heap in use just before the server closes. */
    private static long serve(Cluster cluster, Settings settings, int portfolios, int points)
            throws IOException, InterruptedException {
        LiveSettings live = new LiveSettings(settings, any -> {});
        SharedReader reader = new SharedReader(cluster, Throwable::printStackTrace);
        SettingsTopic overrides = new SettingsTopic(cluster, reader, live);
        Results results = new Results(cluster, reader, live);
        reader.start();
        try (results;
                reader;
                WebServer server = new WebServer(
                        HttpSettings.read(settings, "127.0.0.1", 0),
                        cluster,
                        overrides,
                        results,
                        new Peers(),
                        () -> new Health(Health.State.RUNNING, "", 0L),
                        new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                        List::of,
                        Throwable::printStackTrace)) {
            while (get(server, "/health/ready") != 200) {
                Thread.sleep(500);
            }
            System.out.printf(
                    "%,d assessments and %,d history points read in %.1f s of CPU%n",
                    portfolios, portfolios * points, followerSeconds());
            for (String path :
                    List.of("/api/overview", "/api/portfolios", "/api/portfolios/book-7/history", "/metrics")) {
                System.out.printf("%s: %d ms, then %d ms%n", path, millis(server, path), millis(server, path));
            }
            return heap();
        }
    }

    /** A real assessment of 2,000 Pareto claims, so that the records have their true size. */
    private static Assessment sample(Settings settings) {
        Random random = new Random(1);
        List<Claim> claims = IntStream.range(0, 2_000)
                .mapToObj(i -> Claim.of(
                        "C-" + i,
                        "book",
                        TODAY.minusDays(random.nextInt(3_650)),
                        Math.pow(1 - random.nextDouble(), -0.5)))
                .toList();
        return ClaimTable.of(claims).study(settings, TODAY, Study::assessment).get(0);
    }

    private static void fill(Cluster cluster, Assessment sample, int portfolios, int points) {
        Map<String, Measure> defined = new LinkedHashMap<>(sample.measures());
        defined.values().removeIf(measure -> measure.value() == null);
        byte[] assessment = Json.bytes(sample);
        byte[] point = Json.bytes(
                new HistoryPoint("book", Instant.now(), TODAY, sample.claims(), sample.total(), false, defined));
        try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
            for (int i = 0; i < portfolios * (points + 1); i++) {
                byte[] key = ("book-" + i % portfolios).getBytes(UTF_8);
                Topic topic = i < portfolios ? Topic.ASSESSMENTS : Topic.HISTORY;
                var unused = producer.send(
                        new ProducerRecord<>(cluster.name(topic), key, i < portfolios ? assessment : point));
            }
        }
    }

    private static long millis(WebServer server, String path) throws IOException, InterruptedException {
        long start = System.nanoTime();
        if (get(server, path) != 200) {
            throw new IllegalStateException(path + " failed.");
        }
        return (System.nanoTime() - start) / 1_000_000;
    }

    private static int get(WebServer server, String path) throws IOException, InterruptedException {
        URI uri = URI.create("http://127.0.0.1:" + server.port() + path);
        return CLIENT.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }

    private static double followerSeconds() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return Stream.of(threads.dumpAllThreads(false, false))
                .filter(thread -> thread.getThreadName().equals("topic-follower"))
                .mapToDouble(thread -> threads.getThreadCpuTime(thread.getThreadId()) / 1e9)
                .sum();
    }

    /** The least of several collections, since a collector may leave dead objects in place to avoid moving live ones. */
    private static long heap() throws InterruptedException {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 5; i++) {
            Thread.sleep(200);
            ManagementFactory.getMemoryMXBean().gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
