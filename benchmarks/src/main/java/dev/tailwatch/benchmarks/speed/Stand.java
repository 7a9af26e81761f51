package dev.tailwatch.benchmarks.speed;

import dev.tailwatch.intake.load.ClaimSender;
import dev.tailwatch.monitor.EmbeddedBroker;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.simulate.Lomax;
import dev.tailwatch.simulate.SimulatedFeed;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A broker in this process, and runs of the monitor or the bare topology against it, each with topics of its own. */
final class Stand implements AutoCloseable {
    static final Lomax LAW = new Lomax(0.3, 10_000);
    static final LocalDate LAST_DAY = LocalDate.of(2024, 12, 31);

    private static final Duration PATIENCE = Duration.ofMinutes(30);
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final Path scratch = Files.createTempDirectory("tailwatch-benchmark");
    private final EmbeddedBroker broker;
    private final @Nullable DelayingProxy proxy;

    /** Where the measured process finds the broker. */
    private final String servers;

    private int runs;

    Stand() throws IOException {
        broker = new EmbeddedBroker(scratch.resolve("broker"), 0);
        proxy = null;
        servers = broker.bootstrapServers();
    }

    /** The measured process reaches the broker by a listener that advertises a proxy. Loads and checks go directly. */
    Stand(Duration roundTrip) throws IOException {
        int near = freePort();
        int far = freePort();
        int controller = freePort();
        proxy = new DelayingProxy(far, roundTrip);
        servers = "127.0.0.1:" + proxy.port();
        Properties listeners = new Properties();
        listeners.putAll(Map.of(
                "controller.quorum.voters",
                "1@127.0.0.1:" + controller,
                "listeners",
                "PLAINTEXT://127.0.0.1:%d,FAR://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d"
                        .formatted(near, far, controller),
                "advertised.listeners",
                "PLAINTEXT://127.0.0.1:%d,FAR://%s".formatted(near, servers),
                "listener.security.protocol.map",
                "PLAINTEXT:PLAINTEXT,FAR:PLAINTEXT,CONTROLLER:PLAINTEXT"));
        broker = new EmbeddedBroker(
                scratch.resolve("broker"), near, Uuid.randomUuid().toString(), listeners);
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    static SimulatedFeed tenYears(long claims, int portfolios, double revisions) {
        return new SimulatedFeed(claims, portfolios, LAST_DAY.minusYears(10).plusDays(1), LAST_DAY, LAW, revisions, 1);
    }

    /** A place for a file that is deleted with the stand. */
    Path file(String name) {
        return scratch.resolve(name);
    }

    /** Fills a claims topic, and returns the number of events. */
    long load(String topic, SimulatedFeed feed) {
        Cluster cluster = new Cluster(broker.bootstrapServers(), Settings.parse("topics: {claims: " + topic + "}"));
        cluster.createMissing(Topic.CLAIMS);
        AtomicLong events = new AtomicLong();
        try (ClaimSender sender = new ClaimSender(cluster)) {
            feed.forEach(update -> {
                sender.send(update);
                events.incrementAndGet();
            });
            sender.flush();
        }
        return events.get();
    }

    /** One process reading a claims topic from its start. */
    final class Run implements AutoCloseable {
        final Cluster cluster;
        final Child child;

        private final boolean bare;
        private final Path data;
        private final Admin admin;
        private final int port;

        Run(String claimsTopic, Subject subject) throws IOException {
            bare = subject.isBare();
            String name = "run" + ++runs;
            data = scratch.resolve(name);
            String topics = Stream.of(Topic.values())
                    .map(topic -> topic.key() + ": " + (topic == Topic.CLAIMS ? claimsTopic : name + "." + topic.key()))
                    .collect(Collectors.joining(", "));
            String yaml = "topics: {%s}\nkafka: {application.id: %s, %s}\ndefaults: {%s}\n"
                    .formatted(topics, name, System.getProperty("kafka", ""), subject.defaults());
            Path settings = Files.writeString(scratch.resolve(name + ".yaml"), yaml);
            cluster = new Cluster(broker.bootstrapServers(), Settings.parse(yaml));
            cluster.createMissing(Topic.values());
            admin = cluster.admin();
            port = freePort();
            child = bare
                    ? new Child(scratch, subject.main(), servers, settings.toString(), data.toString())
                    : new Child(
                            scratch,
                            subject.main(),
                            "serve",
                            "--bootstrap-servers=" + servers,
                            "--config=" + settings,
                            "--data-dir=" + data,
                            "--port=" + port);
        }

        /** The committed offsets on each topic that the process reads, added up. */
        Map<String, Long> consumed() throws ExecutionException, InterruptedException {
            return admin
                    .listConsumerGroupOffsets(cluster.applicationId())
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .entrySet()
                    .stream()
                    .collect(Collectors.toMap(
                            entry -> entry.getKey().topic(),
                            entry -> entry.getValue().offset(),
                            Long::sum));
        }

        /** Whether this many events have passed through every stage. */
        boolean hasProcessed(long events) throws Exception {
            Map<String, Long> consumed = consumed();
            if (consumed.getOrDefault(cluster.name(Topic.CLAIMS), 0L) < events) {
                return false;
            }
            return bare
                    ? consumed.values().stream().allMatch(offsets -> offsets >= events)
                    : status("applied") + status("ignored") == events && status("lag") == 0;
        }

        boolean isSettled(long events) throws Exception {
            return hasProcessed(events) && (bare || status("pending_refits") + status("catching_up") == 0);
        }

        long status(String field) throws IOException, InterruptedException {
            return Json.MAPPER.readTree(get("/api/status")).path(field).asLong(-1);
        }

        String get(String path) throws IOException, InterruptedException {
            return HTTP.send(request(path), HttpResponse.BodyHandlers.ofString())
                    .body();
        }

        void download(String path, Path file) throws IOException, InterruptedException {
            if (HTTP.send(request(path), HttpResponse.BodyHandlers.ofFile(file)).statusCode() != 200) {
                throw new IOException(path + " failed: " + Files.readString(file));
            }
        }

        private HttpRequest request(String path) {
            return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                    .build();
        }

        /** Returns the seconds waited. */
        double await(Callable<Boolean> condition) throws Exception {
            long start = System.nanoTime();
            while (!condition.call()) {
                child.checkAlive();
                if (System.nanoTime() - start > PATIENCE.toNanos()) {
                    throw new TimeoutException("The run did not finish in " + PATIENCE);
                }
                Thread.sleep(200);
            }
            return (System.nanoTime() - start) / 1e9;
        }

        @Override
        public void close() throws IOException, ExecutionException {
            child.close();
            try (admin) {
                String id = cluster.applicationId();
                admin.deleteTopics(admin.listTopics().names().get().stream()
                                .filter(topic -> topic.matches(id + "[.-].*"))
                                .toList())
                        .all()
                        .get();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            Utils.delete(data.toFile());
        }
    }

    @Override
    public void close() throws IOException {
        if (proxy != null) {
            proxy.close();
        }
        broker.close();
        Utils.delete(scratch.toFile());
    }
}
