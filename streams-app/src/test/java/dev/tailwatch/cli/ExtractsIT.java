package dev.tailwatch.cli;

import static dev.tailwatch.cli.ExtractsTest.rows;
import static dev.tailwatch.cli.ExtractsTest.withoutIds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.TestBroker;
import dev.tailwatch.ledger.stored.LedgerBacklog;
import dev.tailwatch.ledger.stored.LedgerCopy;
import dev.tailwatch.ledger.stored.StoredLedger;
import dev.tailwatch.monitor.Monitor;
import dev.tailwatch.monitor.MonitorClient;
import dev.tailwatch.monitor.MonitorOptions;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Month-end extracts into a running monitor. */
class ExtractsIT {
    private static final String HEADER = "claim_id,portfolio,occurred_at,amount,version\n";

    @TempDir
    Path folder;

    private String yaml = TestBroker.ownTopics();

    private Monitor monitor() {
        return new Monitor(
                Settings.parse(yaml),
                new MonitorOptions(TestBroker.bootstrapServers(), 0, folder.resolve("data"), "127.0.0.1", 0));
    }

    private Outcome ingest(String csv, String... options) throws IOException {
        List<Object> arguments = new ArrayList<>(List.of(
                "ingest",
                Files.writeString(folder.resolve("extract.csv"), csv),
                "--bootstrap-servers=" + TestBroker.bootstrapServers(),
                "--config=" + Files.writeString(folder.resolve("settings.yaml"), yaml)));
        arguments.addAll(List.of(options));
        return Outcome.of(arguments.toArray());
    }

    private double storedTotal() {
        Cluster cluster = new Cluster(TestBroker.bootstrapServers(), Settings.parse(yaml));
        LedgerBacklog.awaitNone(cluster);
        DoubleAdder total = new DoubleAdder();

        try (LedgerCopy claims = new StoredLedger(cluster).claims(null)) {
            claims.forEachClaim((claim, version) -> total.add(claim.amount()));
        }
        return total.sum();
    }

    private void awaitTotal(double expected) {
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(storedTotal()).isEqualTo(expected));
    }

    @Test
    void theCommandAndTheUploadReplaceWhatIsStored() throws Exception {
        String november = HEADER + rows(1, 20) + "big,fire,2022-01-05,9000000,3\n";
        String december = HEADER + rows(1, 22);
        ingest(november);
        try (Monitor monitor = monitor()) {
            MonitorClient client = new MonitorClient(monitor.port());
            client.awaitReady();
            assertThat(ingest(december, "--replace", "--dry-run").out())
                    .contains("new: 2;", "Would withdraw 1 claim of 9,000,000");
            awaitTotal(9_002_000);
            assertThat(ingest(december).err()).contains("the file lacks 1 claim");
            assertThat(ingest(december, "--replace").err()).contains("Withdrew 1 claim");
            awaitTotal(2_200);
            ingest(november);
            awaitTotal(9_002_200);

            String cutOff = HEADER + rows(1, 3) + "big,fire,2022-01-05,much,4\n";
            assertThat(client.send("POST", "/api/files?replace=true", cutOff).statusCode())
                    .isEqualTo(409);
            assertThat(client.send("POST", "/api/files?replace=true&confirm=true&dry_run", cutOff)
                            .statusCode())
                    .isEqualTo(400);
            assertThat(new String(
                            client.send("POST", "/api/files?replace=true&dry_run=true", cutOff)
                                    .body(),
                            UTF_8))
                    .contains("\"withdrawn\":19", "--confirm");
            awaitTotal(9_002_200);
            client.send("POST", "/api/files?replace=true&confirm=true", cutOff);
            awaitTotal(9_000_300);

            ingest(withoutIds(HEADER + rows(1, 30)), "--source=old");
            ingest(withoutIds(HEADER + rows(2, 33)), "--source=old", "--replace");
            awaitTotal(9_003_500);
        }
    }

    @Test
    void paymentsAreReplacedOneByOne() throws Exception {
        yaml += "feed: {amounts: payments}";
        String header = "claim_id,transaction_id,occurred_at,amount,version\n";
        String november = header + "a,1,2022,1,1\na,2,2022,20,1\nb,1,2022,300,1\nc,,2022,4000,1\n";
        try (Monitor monitor = monitor()) {
            new MonitorClient(monitor.port()).awaitReady();
            ingest(november);
            assertThat(ingest(header + "a,1,2022,1,1\nc,1,2022,50000,1\n", "--replace")
                            .err())
                    .contains("Withdrew 1 claim of 300", "Withdrew 2 payments");
            awaitTotal(50_001);
            ingest(november, "--replace");
            awaitTotal(4_321);

            String totals = header + "a,,2022,21,\nb,,2022,300,\nc,,2022,4000,\n";
            assertThat(ingest(november).err()).doesNotContain("counts twice");
            assertThat(ingest(totals).err()).contains("already have 3 payments of 321 in all");
            awaitTotal(4_642);
            assertThat(ingest(totals, "--replace").err()).doesNotContain("counts twice");
            awaitTotal(4_321);

            // So many that the changelog holds their subtotals too.
            StringBuilder many = new StringBuilder(totals);
            for (int payment = 0; payment < 40; payment++) {
                many.append("d,").append(payment).append(",2022,1000,1\n");
            }
            ingest(many.toString());
            awaitTotal(44_321);
            assertThat(ingest(many + "d,7,2022,5,2\nd,40,2022,5,1\n", "--dry-run")
                            .out())
                    .contains("new: 1; that change a claim: 1; that change nothing: 43;");
        }
    }
}
