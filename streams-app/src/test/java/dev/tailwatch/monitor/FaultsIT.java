package dev.tailwatch.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.Analyzed;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.cli.Tailwatch;
import dev.tailwatch.intake.event.ClaimJson;
import dev.tailwatch.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, real faults. {@code -Dfaults=full} kills the monitor twenty times, not twice, and pauses it too. */
class FaultsIT {
    private static final boolean FULL = "full".equals(System.getProperty("faults"));
    private static final int CLAIMS_A_ROUND = FULL ? 8_000 : 4_000;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    void killsAndPausesLoseNothingAndDoubleNothing() throws Exception {
        try (FaultRig rig = new FaultRig(folder, 1)) {
            for (int kill = 1; kill <= (FULL ? 20 : 2); kill++) {
                rig.survive("kill -9 of the monitor, " + kill, CLAIMS_A_ROUND, () -> rig.killAndRestart(() -> {}));
            }
            rig.survive("local state deleted", CLAIMS_A_ROUND, () -> rig.killAndRestart(rig::deleteLocalState));
            rig.survive("kill -9 of the broker", CLAIMS_A_ROUND, () -> {
                rig.brokers.node(0).kill();
                rig.brokers.node(0).start();
            });
            rig.killAndRestart(rig::deleteOffsets);
            rig.check();
            // No partition has been read since that start.
            rig.abort(25_000);
            rig.check();

            MonitorClient second = new MonitorClient(BrokerNodes.freePort());
            try (JavaProcess joined = rig.serve("second", second)) {
                rig.survive("a second instance joins", CLAIMS_A_ROUND, second::awaitReady);
                MonitorClient.eventually(() -> assertThat(second.assessments()).isEqualTo(rig.client.assessments()));
                rig.survive("the second instance is killed", CLAIMS_A_ROUND, joined::kill);
            }
            if (FULL) {
                rig.survive("a pause past the transaction timeout", CLAIMS_A_ROUND, () -> {
                    rig.monitor.signal("STOP");
                    Thread.sleep(15_000);
                    rig.monitor.signal("CONT");
                });
            }
        }
    }

    @Test
    void offsetsThatExpireWhileTheMonitorIsDownCountNothingTwice() throws Exception {
        try (FaultRig rig = new FaultRig(
                folder, 1, "", "offsets.retention.minutes=1", "offsets.retention.check.interval.ms=1000")) {
            rig.survive("before the offsets expire", 1_000, () -> {});
            rig.survive("the offsets expire", CLAIMS_A_ROUND, () -> rig.killAndRestart(rig::awaitExpiryOfOffsets));
        }
    }

    @Test
    void anAbortedTransactionIsNoLagAndHoldsNoAlert() throws Exception {
        try (FaultRig rig = new FaultRig(folder, 1, "monitor: {max_hold: 1 hour}\n")) {
            rig.client.awaitReady();
            rig.abort(25_000);
            rig.check();
            rig.survive("an aborted transaction", 1_000, () -> rig.abort(25_000));
        }
    }

    @Test
    void aStandbyTakesOver() throws Exception {
        MonitorClient second = new MonitorClient(BrokerNodes.freePort());
        try (FaultRig rig = new FaultRig(folder, 1, "kafka: {num.standby.replicas: 1}\n");
                JavaProcess standby = rig.serve("second", second)) {
            rig.survive("two instances with standbys", CLAIMS_A_ROUND, second::awaitReady);
            // Each has all four ledger tasks and all four refit tasks, though it runs only some.
            MonitorClient.eventually(() -> assertThat(List.of(rig.tasksStoredBy("first"), rig.tasksStoredBy("second")))
                    .containsOnly(8L));
            rig.client = second;
            rig.survive("a standby takes over", CLAIMS_A_ROUND, rig.monitor::kill);
            assertThat(standby.isAlive()).isTrue();
        }
    }

    @Test
    void aFullDiskIsNamedAndLosesNothing() throws Exception {
        MonitorClient client = new MonitorClient(BrokerNodes.freePort());
        try (SmallDisk disk = new SmallDisk(folder.resolve("disk"), 128)) {
            List<String> command = new ArrayList<>(disk.entry());
            command.addAll(JavaProcess.command(
                    "512m",
                    folder,
                    Tailwatch.class,
                    "serve",
                    "--port=" + client.port(),
                    "--kafka-port=" + BrokerNodes.freePort(),
                    "--data-dir=" + disk.mount.resolve("data")));
            try (JavaProcess monitor = new JavaProcess(folder.resolve("monitor.log"), Map.of(), command)) {
                client.awaitReady();
                List<ClaimUpdate> claims = aboveOne("fire", 5_000);
                assertThat(post(client, claims.subList(0, 100))).isEqualTo(202);

                disk.fill();
                // The monitor may end before it answers, or after.
                var unused = catchThrowable(() -> post(client, claims));
                assertThat(monitor.awaitExit()).isOne();

                assertThat(monitor.output().lines()).last().asString().contains("is full", disk.mount.toString());

                int before = monitor.output().length();
                monitor.start();
                assertThat(monitor.awaitExit()).isOne();
                assertThat(monitor.output().substring(before).lines())
                        .singleElement()
                        .asString()
                        .contains("is full", disk.mount.toString());

                disk.free();
                monitor.start();
                client.awaitReady();
                // Only those that were not acknowledged are sent again.
                assertThat(post(client, claims.subList(100, claims.size()))).isEqualTo(202);
                MonitorClient.eventually(() -> assertThat(client.assessments())
                        .isEqualTo(Analyzed.of(Analyzed.finalClaims(claims), Settings.parse(""), Days.today())));
            }
        }
    }

    private static int post(MonitorClient client, List<ClaimUpdate> claims) throws IOException, InterruptedException {
        String lines = claims.stream()
                .map(claim -> new String(ClaimJson.write(claim), UTF_8))
                .collect(Collectors.joining("\n"));
        return client.send("POST", "/api/claims", lines).statusCode();
    }

    @Test
    void theDocumentedAclsAreEnough() throws Exception {
        try (GuardedBroker broker = new GuardedBroker(folder.resolve("broker"));
                Admin operator = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.open))) {
            // Any server that answers 2xx will do as a receiver, and the monitor's own sign-in does.
            MonitorClient client = new MonitorClient(BrokerNodes.freePort());
            Settings settings = Settings.parse(GuardedBroker.SETTINGS + "  repartition.purge.interval.ms: 500\n"
                    + "receivers: [{name: desk, type: webhook, url: 'http://127.0.0.1:" + client.port()
                    + "/api/session'}]");
            MonitorOptions options =
                    new MonitorOptions(broker.guarded, 0, folder.resolve("data"), "127.0.0.1", client.port());
            List<ClaimUpdate> claims = aboveOne("fire", 300);
            try (Monitor monitor = new Monitor(settings, options);
                    Admin own = monitor.cluster().admin()) {
                assertThatThrownBy(() -> own.createTopics(List.of(new NewTopic("other", 1, (short) 1)))
                                .all()
                                .get())
                        .hasCauseInstanceOf(TopicAuthorizationException.class);
                client.awaitReady();
                assertThat(post(client, claims)).isEqualTo(202);
                assertThat(client.send(
                                        "POST",
                                        "/api/files",
                                        "claim_id,portfolio,occurred_at,amount\nX,gone,2024-01-01,5\n")
                                .statusCode())
                        .isEqualTo(202);
                String rule = "{\"rules\": [{\"name\": \"heavy\", \"measure\": \"hill\", \"above\": 0.01}]}";
                assertThat(client.send("PUT", "/api/portfolios/fire/settings", rule)
                                .statusCode())
                        .isEqualTo(200);
                MonitorClient.eventually(() -> assertThat(client.get("/api/status")
                                .at("/receivers/0/delivered")
                                .asLong())
                        .isOne());

                for (String path : List.of("/api/claims/W1", "/api/claims?q=W1", "/api/export/claims.csv")) {
                    assertThat(client.send("GET", path, "").body())
                            .asString(UTF_8)
                            .as(path)
                            .contains("W1", "fire");
                }
                assertThat(client.send("POST", "/api/portfolios/fire/what-if", "{}")
                                .statusCode())
                        .isEqualTo(200);
                MonitorClient.eventually(() -> assertThat(client.get("/api/portfolios/fire/settings/history")
                                .findValues("changes"))
                        .hasSize(1));

                assertThat(post(client, List.of(ClaimUpdate.withdrawal(ClaimId.of("X"), null))))
                        .isEqualTo(202);
                MonitorClient.eventually(() -> assertThat(client.send("DELETE", "/api/portfolios/gone", "")
                                .statusCode())
                        .isEqualTo(204));
                TopicPartition between = new TopicPartition("tailwatch-by-claim-repartition", 0);
                MonitorClient.eventually(() -> assertThat(operator.listOffsets(Map.of(between, OffsetSpec.earliest()))
                                .partitionResult(between)
                                .get()
                                .offset())
                        .as("records trimmed")
                        .isPositive());
            }
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .untilAsserted(() -> operator.deleteConsumerGroups(List.of("tailwatch"))
                            .all()
                            .get());
            try (Monitor monitor = new Monitor(settings, options)) {
                client.awaitReady();
                client.awaitSettled(
                        claims.size() + 2, Analyzed.of(Analyzed.finalClaims(claims), settings, Days.today()));
                assertThat(monitor.failure()).isNotDone();
            }
        }
    }

    @Test
    void oneOfThreeBrokersMayStop() throws Exception {
        try (FaultRig rig = new FaultRig(folder, 3)) {
            rig.survive("three brokers", CLAIMS_A_ROUND, () -> {});
            rig.survive("one of three brokers stopped", CLAIMS_A_ROUND, rig.brokers.node(0)::kill);
        }
    }

    @Test
    void aLargeStateIsRestoredFromTheChangelog() throws Exception {
        try (FaultRig rig = new FaultRig(folder, 1)) {
            rig.load(rig.nextEvents(310_000));
            rig.load(aboveOne("wide", 199_999));
            rig.check();
            rig.timeRestart("500,000 claims, state kept", () -> {});
            rig.check();
            rig.timeRestart("500,000 claims, state deleted", rig::deleteLocalState);
            // A new claim forces a refit from the restored store.
            rig.load(List.of(ClaimUpdate.of(Claim.of("W", "wide", LocalDate.of(2024, 6, 1), 50), 1L)));
            rig.check();
            assertThat(rig.client.assessments().get("wide").exceedances()).isEqualTo(200_000);
        }
    }

    @Test
    void aRefitLongerThanTheTransactionTimeoutFinishesWhileTheOthersGoOn() throws Exception {
        String layers = IntStream.rangeClosed(1, 20)
                .mapToObj(i -> "{name: xl%d, retention: %d, cover: 10}".formatted(i, 2 * i))
                .collect(Collectors.joining(", "));
        String settings =
                "  slow: {tail: {threshold: 1}, layers: [" + layers + "]}\nkafka: {transaction.timeout.ms: 500}\n";
        try (FaultRig rig = new FaultRig(folder, 1, settings)) {
            rig.load(rig.nextEvents(1_000));
            rig.load(aboveOne("slow", 200_000));
            rig.check();
            assertThat(rig.monitor.output()).contains("The refit of portfolio \"slow\" takes more than 500 ms");

            // A busy machine may delay either claim, but a refit on the stream thread could never be overtaken.
            assertThat(IntStream.rangeClosed(1, 5).anyMatch(round -> overtakesTheSlowRefit(rig, round)))
                    .isTrue();
            rig.check();
        }
    }

    /** Sends the slow portfolio a large claim and then another portfolio one, and says whether the second shows first. */
    private static boolean overtakesTheSlowRefit(FaultRig rig, int round) {
        rig.load(List.of(largeClaim("slow", round)));
        LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
        rig.load(List.of(largeClaim("round-1", round)));
        Map<String, Assessment> shown = await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(25))
                .until(rig.client::assessments, all -> all.get("round-1").claims() == 200 + round);
        MonitorClient.eventually(
                () -> assertThat(rig.client.assessments().get("slow").claims()).isEqualTo(200_001 + round));
        return shown.get("slow").claims() < 200_001 + round;
    }

    private static ClaimUpdate largeClaim(String portfolio, int round) {
        return ClaimUpdate.of(
                Claim.of(portfolio + "-large-" + round, portfolio, LocalDate.of(2024, 6, 1), 1_000 * round), 1L);
    }

    /** Pareto claims above 1, and one at 1 itself: the rule watches the Hill estimate, which needs it. */
    private static List<ClaimUpdate> aboveOne(String portfolio, int claims) {
        Random random = new Random(5);
        return IntStream.rangeClosed(0, claims)
                .mapToObj(i -> ClaimUpdate.of(
                        Claim.of(
                                "W" + i,
                                portfolio,
                                LocalDate.of(2024, 1, 1).plusDays(i % 366),
                                i == 0 ? 1 : 1.01 * Math.pow(random.nextDouble(), -0.4)),
                        1L))
                .toList();
    }
}
