package dev.tailwatch.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.TestBroker;
import dev.tailwatch.cli.Tailwatch;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code tailwatch serve} as a process: how it connects, and how it ends. */
class ServeIT {
    @TempDir
    Path folder;

    private JavaProcess serve(Map<String, String> environment, String settings, String... options) throws IOException {
        Path file = Files.writeString(folder.resolve("settings.yaml"), settings);
        String[] arguments = Stream.concat(
                        Stream.of("serve", "--data-dir=" + folder.resolve("data"), "--config=" + file),
                        Stream.of(options))
                .toArray(String[]::new);
        return new JavaProcess(folder.resolve("serve.log"), environment, Tailwatch.class, arguments);
    }

    @Test
    void aTakenPortGetsOneLine() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                JavaProcess serve = serve(Map.of(), "", "--port=" + taken.getLocalPort())) {
            assertThat(serve.awaitExit()).isEqualTo(1);
            assertThat(serve.output().lines())
                    .singleElement()
                    .asString()
                    .contains(":" + taken.getLocalPort(), "--port");
        }
    }

    private List<String> temporaryFiles() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> !file.startsWith(folder.resolve("data")))
                    .map(file -> folder.relativize(file).toString())
                    .filter(name -> !List.of("", "settings.yaml", "serve.log", "other.log")
                            .contains(name))
                    .toList();
        }
    }

    @Test
    void whatAKilledMonitorLeftIsRemovedAtTheNextStartAndWhatALiveOneHoldsIsNot() throws Exception {
        MonitorClient client = new MonitorClient(BrokerNodes.freePort());
        String cluster = "--bootstrap-servers=" + TestBroker.bootstrapServers();
        try (JavaProcess serve = serve(Map.of(), TestBroker.ownTopics(), "--port=" + client.port(), cluster)) {
            client.awaitReady();
            try (Socket upload = new Socket(InetAddress.getLoopbackAddress(), client.port())) {
                String begun = "POST /api/files HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999\r\n\r\nclaim_id,";
                upload.getOutputStream().write(begun.getBytes(UTF_8));
                MonitorClient.eventually(() -> assertThat(temporaryFiles()).anyMatch(name -> name.endsWith(".claims")));
                List<String> held = temporaryFiles();
                startAndFail();
                assertThat(temporaryFiles()).containsExactlyInAnyOrderElementsOf(held);
                serve.kill();
            }
            assertThat(temporaryFiles())
                    .anyMatch(name -> name.endsWith(".claims"))
                    .anyMatch(name -> name.contains("rocksdb"));
            startAndFail();
            // Only Java 17 lets the small library of lz4 be unpacked where the monitor says.
            assertThat(temporaryFiles())
                    .allMatch(name -> Runtime.version().feature() > 17 && name.startsWith("liblz4"));
        }
    }

    /** A start that gets no further than its temporary folder. */
    private void startAndFail() throws IOException, InterruptedException {
        try (JavaProcess other =
                new JavaProcess(folder.resolve("other.log"), Map.of(), Tailwatch.class, "serve", "--set=nonsense")) {
            assertThat(other.awaitExit()).isEqualTo(2);
        }
    }

    @Test
    void aBrokerThatNeverAnswersGetsOneLine() throws Exception {
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                JavaProcess serve =
                        serve(Map.of(), "", "--port=0", "--bootstrap-servers=127.0.0.1:" + mute.getLocalPort())) {
            assertThat(serve.awaitExit()).isEqualTo(1);
            assertThat(serve.output().lines())
                    .singleElement()
                    .asString()
                    .contains("No Kafka broker answers at 127.0.0.1:" + mute.getLocalPort());
        }
    }

    @Test
    void ingestSaysWhatAFileDidToStoredClaims() throws Exception {
        String settings = TestBroker.ownTopics() + "\nfeed: {currency: {base: EUR, rates: {DKK: 0.134}}}";
        MonitorClient client = new MonitorClient(BrokerNodes.freePort());
        try (JavaProcess serve = serve(
                Map.of(),
                settings,
                "--port=" + client.port(),
                "--bootstrap-servers=" + TestBroker.bootstrapServers())) {
            client.awaitReady();
            assertThat(ingest(0, "1,a,2020,9,EUR\n1,a,2020,10,EUR\n2,a,2020,20,EUR\n3,a,2020,30,EUR"))
                    .contains("1 replaced,")
                    .doesNotContain("Warning");
            MonitorClient.eventually(
                    () -> assertThat(client.get("/api/status").path("applied").asInt())
                            .isEqualTo(4));

            assertThat(ingest(1, "1,a,2021,11,EUR\n2,b,2020,20,EUR\n3,a,2020,30,EUR\n4,a,2020,1,EUR\n5,a,2020,1,JPY"))
                    .contains("2 replaced a claim", "1 changed its portfolio", "--source", "ignored 1 ", "rejected 1.")
                    .doesNotContain("not known exactly");
            assertThat(client.get("/api/status").path("revised").asInt()).isEqualTo(3);
            assertThat(serve.output()).doesNotContain("Exception");
        }
    }

    private String ingest(int exit, String rows) throws Exception {
        Path file = Files.writeString(folder.resolve("claims.csv"), "id,portfolio,year,amount,currency\n" + rows);
        try (JavaProcess ingest = new JavaProcess(
                folder.resolve("ingest-" + exit + ".log"),
                Map.of(),
                Tailwatch.class,
                "ingest",
                file.toString(),
                "--repeats=revisions",
                "--bootstrap-servers=" + TestBroker.bootstrapServers(),
                "--config=" + folder.resolve("settings.yaml"))) {
            assertThat(ingest.awaitExit()).as(ingest.output()).isEqualTo(exit);
            return ingest.output();
        }
    }

    @Test
    void dataInANewerFormatEndsTheProcessWithOneLine() throws Exception {
        String settings = TestBroker.ownTopics();
        Cluster cluster = new Cluster(TestBroker.bootstrapServers(), Settings.parse(settings));
        MonitorClient client = new MonitorClient(BrokerNodes.freePort());
        try (JavaProcess serve = serve(
                        Map.of(),
                        settings,
                        "--port=" + client.port(),
                        "--bootstrap-servers=" + cluster.bootstrapServers());
                KafkaProducer<byte[], byte[]> newerRelease = cluster.producer()) {
            client.awaitReady();
            newerRelease
                    .send(new ProducerRecord<>(
                            cluster.applicationId() + "-by-claim-repartition", new byte[4], new byte[] {2, 0}))
                    .get();
            assertThat(serve.awaitExit()).isEqualTo(1);
            assertThat(serve.output().lines().filter(line -> !line.contains("http://")))
                    .singleElement()
                    .asString()
                    .contains("format version 2", "newer release");
        }
    }

    @Test
    void everyClientConnectsOverSaslSslWithSecretsFromTheEnvironmentAndTheMonitorStopsCleanly() throws Exception {
        Path keys = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        assertThat(new ProcessBuilder(
                                keytool,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=broker",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                keys.toString(),
                                "-storepass",
                                "store-secret")
                        .start()
                        .waitFor())
                .isZero();
        int[] ports =
                IntStream.generate(BrokerNodes::freePort).distinct().limit(4).toArray();
        Properties secured = new Properties();
        secured.putAll(Map.of(
                "listeners",
                "SASL_SSL://127.0.0.1:%d,PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d"
                        .formatted(ports[0], ports[1], ports[2]),
                "controller.quorum.voters",
                "1@127.0.0.1:" + ports[2],
                "listener.security.protocol.map",
                "SASL_SSL:SASL_SSL,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required user_monitor=\"login-secret\";",
                "ssl.keystore.location",
                keys.toString(),
                "ssl.keystore.password",
                "store-secret"));
        String settings = """
                kafka:
                  security.protocol: SASL_SSL
                  sasl.mechanism: PLAIN
                  sasl.jaas.config: org.apache.kafka.common.security.plain.PlainLoginModule required username="monitor" password="${KAFKA_PASSWORD}";
                  ssl.truststore.location: %s
                  ssl.truststore.password: ${STORE_PASSWORD}
                """.formatted(keys);
        Map<String, String> secrets = Map.of("KAFKA_PASSWORD", "login-secret", "STORE_PASSWORD", "store-secret");
        String cluster = "--bootstrap-servers=127.0.0.1:" + ports[0];
        String config = "--config=" + folder.resolve("settings.yaml");
        Path claims =
                Files.writeString(folder.resolve("claims.csv"), "claim_id,occurred_at,amount\nC1,2024-01-01,25\n");
        MonitorClient client = new MonitorClient(ports[3]);

        try (EmbeddedBroker broker = new EmbeddedBroker(
                        folder.resolve("broker"), 0, Uuid.randomUuid().toString(), secured);
                JavaProcess serve = serve(secrets, settings, "--port=" + client.port(), cluster);
                JavaProcess ingest = new JavaProcess(
                        folder.resolve("ingest.log"),
                        secrets,
                        Tailwatch.class,
                        "ingest",
                        claims.toString(),
                        cluster,
                        config)) {
            assertThat(ingest.awaitExit()).as(ingest.output()).isZero();
            MonitorClient.eventually(() -> assertThat(
                            client.get("/api/portfolios/default").path("total").asDouble())
                    .isEqualTo(25));
            try (JavaProcess watch = new JavaProcess(
                    folder.resolve("watch.log"),
                    secrets,
                    Tailwatch.class,
                    "watch",
                    "assessments",
                    "--once",
                    cluster,
                    config)) {
                assertThat(watch.awaitExit()).isZero();
                assertThat(watch.output()).contains("\"total\":25.0");
            }
            serve.signal("TERM");
            assertThat(serve.awaitExit()).isZero();
            assertThat(serve.output()).doesNotContain("secret", "Exception");
        }
    }
}
