package dev.tailwatch.intake;

import static dev.tailwatch.monitor.MonitorClient.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.TestBroker;
import dev.tailwatch.monitor.Monitor;
import dev.tailwatch.monitor.MonitorClient;
import dev.tailwatch.monitor.MonitorOptions;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.registry.RegistryStandIn;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** While the schema registry is away, only the records behind one that needs it wait. */
class RegistryOutageIT {
    private static final int HELD = 0;
    private static final int FREE = 1;
    private static final int UNKNOWN_IDS = 40;

    /** More than make a backlog, during which alerts are held. */
    private static final int REPEATS = 21_000;

    @TempDir
    Path folder;

    @Test
    void otherPartitionsAndAlertsGoOnAndTheHeldRecordsFollowInOrderOnAnotherInstance() throws Exception {
        try (RegistryStandIn registry = new RegistryStandIn()) {
            int id = registry.register("any", Map.of("schema", "{}", "schemaType", "JSON"));
            Settings settings = Settings.parse(TestBroker.ownTopics() + """
                    schema_registry: {url: '%s'}
                    monitor: {max_hold: 1 hour}
                    portfolios: {free: {rules: [{name: quiet, silent_for: 1 second}]}}
                    """.formatted(registry.url()));
            Cluster cluster = new Cluster(TestBroker.bootstrapServers(), settings);
            cluster.createMissing(Topic.CLAIMS);
            registry.setDown(true);
            // In one fetch, so that the first is processed and committed without the others.
            send(
                    cluster,
                    HELD,
                    claim("held", "A", 1),
                    framed(id, claim("held", "A", 20)),
                    claim("held", "A", 300),
                    framed(id, claim("held", "B", 4_000)));
            byte[][] unreadable = new byte[UNKNOWN_IDS][];
            Arrays.setAll(unreadable, number -> framed(100 + number, claim("held", "C", 9e9)));
            send(cluster, HELD, unreadable);
            byte[][] repeats = new byte[REPEATS][];
            Arrays.fill(repeats, claim("held", "B", 4_000));
            send(cluster, HELD, repeats);

            try (Monitor first = start(settings, "first")) {
                MonitorClient client = new MonitorClient(first.port());
                send(cluster, FREE, claim("free", "F", 50e6));
                awaitWaiting(client, 50e6, "HTTP 500");
                eventually(() -> assertThat(client.get("/api/alerts").findValuesAsText("rule"))
                        .contains("quiet"));
                assertThat(committed(cluster)).isEqualTo(1);

                registry.setHanging(true);
                try (Monitor second = start(settings, "second")) {
                    MonitorClient next = new MonitorClient(second.port());
                    eventually(() -> assertThat(members(cluster))
                            .as("instances that have partitions")
                            .hasSize(2));
                    first.close();
                    send(cluster, FREE, claim("free", "G", 1e6));
                    awaitWaiting(next, 51e6, "timed out");
                    assertThat(committed(cluster)).isEqualTo(1);

                    registry.setDown(false);
                    registry.setHanging(false);
                    eventually(() -> {
                        assertThat(total(next, "held")).isEqualTo(4_300);
                        assertThat(next.get("/api/status").path("applied").asInt())
                                .isEqualTo(6);
                        assertThat(next.accountedFor()).isEqualTo(6 + UNKNOWN_IDS + REPEATS);
                    });
                    next.awaitReady();
                }
            }
        }
    }

    private static void awaitWaiting(MonitorClient client, double free, String why) {
        eventually(() -> {
            assertThat(total(client, "free")).isEqualTo(free);
            assertThat(total(client, "held")).isEqualTo(1);
            assertThat(client.send("GET", "/health/ready", "").body())
                    .asString(UTF_8)
                    .contains("schema registry", why);
        });
    }

    private Monitor start(Settings settings, String name) throws IOException {
        return new Monitor(
                settings, new MonitorOptions(TestBroker.bootstrapServers(), 0, folder.resolve(name), "127.0.0.1", 0));
    }

    private static double total(MonitorClient client, String portfolio) throws Exception {
        return client.get("/api/portfolios/" + portfolio).path("total").asDouble();
    }

    private static long committed(Cluster cluster) throws Exception {
        try (Admin admin = cluster.admin()) {
            return admin.listConsumerGroupOffsets(cluster.applicationId())
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .get(new TopicPartition(cluster.name(Topic.CLAIMS), HELD))
                    .offset();
        }
    }

    private static Stream<String> members(Cluster cluster) throws Exception {
        try (Admin admin = cluster.admin()) {
            String group = cluster.applicationId();
            return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().stream()
                    .filter(member -> !member.assignment().topicPartitions().isEmpty())
                    .map(member -> member.groupInstanceId().orElseThrow().replaceFirst("-\\d+$", ""))
                    .distinct();
        }
    }

    private static void send(Cluster cluster, int partition, byte[]... values) {
        try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
            for (byte[] value : values) {
                var unused = producer.send(new ProducerRecord<>(cluster.name(Topic.CLAIMS), partition, null, value));
            }
        }
    }

    private static byte[] claim(String portfolio, String id, double amount) {
        return "{\"claim_id\":\"%s\",\"portfolio\":\"%s\",\"occurred_at\":\"2024-01-31\",\"amount\":%s}"
                .formatted(id, portfolio, amount)
                .getBytes(UTF_8);
    }

    private static byte[] framed(int id, byte[] event) {
        return ByteBuffer.allocate(5 + event.length)
                .put((byte) 0)
                .putInt(id)
                .put(event)
                .array();
    }
}
