package dev.tailwatch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Analyzed;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Placement;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.stored.ReleasedSchemas;
import dev.tailwatch.wire.stored.StoredVersions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.SchemaParser;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds today's code to what each release left on users' disks and topics. The files under {@code format-N} never change: a
 * new format gets a folder of its own, made by {@link #main}, and these tests keep running on the old ones.
 */
class UpgradeTest {
    private static final Path RELEASED =
            Path.of(System.getProperty("tailwatch.root"), "streams-app/src/test/resources");
    private static final List<String> STORES = List.of("books", "ledger", "rule-states", "tallies", "watches");
    private static final List<String> ONLY_NESTED =
            List.of("StoredBar", "StoredMove", "StoredStanding", "StoredYardstick");
    private static final String SETTINGS =
            "defaults: {basis: occurrence, rules: [{name: heavy, measure: hill, above: 0.01}]}";
    private static final String PAYMENTS = "feed: {amounts: payments}";
    /** The stores were written under the driver's usual version of the code, which is 1. */
    private static final long NEWER_CODE = 2;

    private static final LocalDate DAY = LocalDate.of(2024, 2, 29);
    private static final HexFormat HEX = HexFormat.of();

    private static IntStream formats() {
        return IntStream.rangeClosed(1, ReleasedSchemas.LATEST_FORMAT);
    }

    /** Claims that use every stored field of a format. */
    private static List<ClaimUpdate> firstEvents(int format) {
        List<ClaimUpdate> events = new ArrayList<>();
        for (int i = 0; i < 120; i++) {
            events.add(ClaimUpdate.of(Claim.of("C" + i, "Köln", DAY.minusDays(i % 40), 1_000 / (i + 1.0)), 2L));
        }
        ClaimDetails details = new ClaimDetails(
                DAY.plusDays(3), "EUR", "storm", 70.0, 900.0, Map.of("building", 50.0, "contents", 20.0));
        events.add(ClaimUpdate.of(new Claim(new ClaimId("old", "D1"), "Köln", LossDate.of(DAY), 70, details), 1L));
        events.add(
                ClaimUpdate.of(new Claim(ClaimId.of("Y1"), "years", LossDate.ofYear(1968), 3, ClaimDetails.NONE), 1L));
        events.add(ClaimUpdate.of(Claim.of("nil", "Köln", DAY, 0), 1L));
        events.add(ClaimUpdate.withdrawal(ClaimId.of("gone"), 5L));
        if (format >= 2) {
            ClaimDetails capped = new ClaimDetails(null, null, null, 100.0, null, Map.of(), 10.0);
            LossDate quarter = LossDate.ofPeriod(LossDate.Precision.QUARTER, 2023, 2);
            events.add(ClaimUpdate.of(new Claim(ClaimId.of("Q1"), "quarters", quarter, 90, capped), 1L));
        }
        return events;
    }

    /** Three claims of 1, 12 and 150 payments, each with a withdrawn one besides. */
    private static List<ClaimUpdate> firstPayments() {
        List<ClaimUpdate> events = new ArrayList<>();
        for (int count : List.of(1, 12, 150)) {
            for (int number = 1; number <= count; number++) {
                events.add(payment("P" + count, number, number / 10.0, 1));
            }
            events.add(ClaimUpdate.withdrawal(ClaimId.of("P" + count), 2L).inTransaction("999"));
        }
        return events;
    }

    private static ClaimUpdate payment(String id, int number, double amount, long version) {
        ClaimDetails details = new ClaimDetails(null, null, null, null, null, Map.of("part" + number % 20, amount));
        Claim paid = new Claim(ClaimId.of(id), "paid", LossDate.of(DAY.plusDays(number)), amount, details);
        return ClaimUpdate.of(paid, version).inTransaction(Integer.toString(number));
    }

    /** Arrives just before the old release stops: its pane is stale and its refit is due. */
    private static ClaimUpdate lastEvent() {
        return ClaimUpdate.of(Claim.of("last", "Köln", DAY.minusDays(35), 4_000), 1L);
    }

    private static void open(DrivenTopology live, int format, String file) throws Exception {
        for (String line :
                Files.readAllLines(RELEASED.resolve("format-" + format).resolve(file))) {
            String[] parts = line.split(" ", -1);
            byte[] key = HEX.parseHex(parts[1]);
            boolean binaryKeys = parts[0].equals("books") || parts[0].equals("ledger");
            live.driver
                    .getKeyValueStore(parts[0])
                    .put(binaryKeys ? Bytes.wrap(key) : new String(key, UTF_8), HEX.parseHex(parts[2]));
        }
        live.restartProcessors();
    }

    @ParameterizedTest
    @MethodSource("formats")
    void storedBytesOpenWholeAndWorkCarriesOn(int format) throws Exception {
        List<ClaimUpdate> events = new ArrayList<>(firstEvents(format));
        events.add(lastEvent());
        try (DrivenTopology live = new DrivenTopology(SETTINGS, Runnable::run, NEWER_CODE)) {
            open(live, format, "stores.txt");
            live.settle();
            assertThat(live.assessments)
                    .as("every portfolio is assessed again, changed or not")
                    .isEqualTo(analyzed(events));

            ClaimDetails storm = new ClaimDetails(null, null, "storm", null, null, Map.of());
            List<ClaimUpdate> later = List.of(
                    ClaimUpdate.of(Claim.of("C1", "Köln", DAY, 9_999), 1L),
                    ClaimUpdate.of(Claim.of("gone", "Köln", DAY, 9_999), 4L),
                    ClaimUpdate.of(Claim.of("C0", "years", DAY, 8), 3L),
                    ClaimUpdate.of(new Claim(ClaimId.of("D2"), "Köln", LossDate.of(DAY.minusDays(1)), 600, storm), 1L));
            later.forEach(live::send);
            events.addAll(later);
            live.settle();
            assertThat(live.assessments).isEqualTo(analyzed(events));
            assertThat(live.tally()).isEqualTo(new Tally(events.size() - 2, 2, 0, 1, 1, 0, 0));
            assertThat(live.alerts)
                    .as("the open alert is remembered, not raised again")
                    .isEmpty();
        }
    }

    @Test
    void storedPaymentsStillAddUpWhenSomeAreCorrectedWithdrawnOrRepeated() throws Exception {
        List<ClaimUpdate> events = firstPayments();
        try (DrivenTopology live = new DrivenTopology(PAYMENTS)) {
            open(live, 2, "payments.txt");
            for (String id : List.of("P1", "P12", "P150")) {
                List<ClaimUpdate> later = List.of(
                        payment(id, 200, 7.7, 1),
                        payment(id, 999, 9e6, 1),
                        payment(id, 5, 0.5, 1),
                        payment(id, 9, 33.3, 2),
                        ClaimUpdate.withdrawal(ClaimId.of(id), 2L).inTransaction("1"));
                later.forEach(live::send);
                events.addAll(later);
            }
            live.settle();
            ClaimTable expected = new ClaimTable();
            events.forEach(expected::apply);
            List<Claim> totals = new ArrayList<>();
            expected.forEachClaim((claim, version) -> totals.add(claim));
            assertThat(totals).extracting(Claim::amount).containsExactly(41.5, 47.8, 1_172.5);
            assertThat(live.assessments).isEqualTo(Analyzed.of(totals, live.settings.file(), DrivenTopology.TODAY));
        }
    }

    private static Map<String, Assessment> analyzed(List<ClaimUpdate> events) {
        return Analyzed.of(Analyzed.finalClaims(events), Settings.parse(SETTINGS), DrivenTopology.TODAY);
    }

    @Test
    void storesTopicsAndTasksKeepTheirNames() {
        try (DrivenTopology live = new DrivenTopology("")) {
            assertThat(live.driver.getAllStateStores())
                    .containsOnlyKeys(Stream.concat(
                                    STORES.stream(),
                                    Stream.of(
                                            "by-claim-reminder",
                                            "claims-bookmark-reminder",
                                            "by-claim-bookmark-reminder",
                                            "by-portfolio-bookmark-reminder",
                                            "by-portfolio-reminder"))
                            .toList());
            // A sub-topology's number is part of its tasks' ids, and so of the folders that hold their state.
            assertThat(live.description.replaceAll("\\s+", " "))
                    .containsSubsequence(
                            "Sub-topology: 0", "(topics: [claims])",
                            "Sub-topology: 1", "(topics: [by-claim-repartition])",
                            "Sub-topology: 2", "(topics: [by-portfolio-repartition])");
        }
        Cluster cluster = new Cluster("", Settings.parse(""));
        assertThat(cluster.applicationId()).isEqualTo("tailwatch");
        assertThat(Stream.of(Topic.values()).map(cluster::name))
                .contains(
                        "claims",
                        "tailwatch.settings",
                        "tailwatch.assessments",
                        "tailwatch.diagnostics",
                        "tailwatch.experience",
                        "tailwatch.status",
                        "tailwatch.history",
                        "tailwatch.alerts",
                        "tailwatch.rejects");
    }

    @Test
    void keysKeepTheirTasks() {
        assertThat(Stream.of("21", "foobar", "abc").map(key -> Placement.of(key, 1_000)))
                .as("from the murmur2 values in Kafka's own tests")
                .containsExactly(340, 166, 107);
    }

    @Test
    void todaysSchemasReadWhatWasReleased() throws Exception {
        for (Schema released : ReleasedSchemas.all().toList()) {
            Schema current = current(released);
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(current, released)
                            .getResult()
                            .getIncompatibilities())
                    .as(released.getName())
                    .isEmpty();
            assertThat(current.getFields())
                    .extracting(Schema.Field::name)
                    .startsWith(released.getFields().stream()
                            .map(Schema.Field::name)
                            .toArray(String[]::new));
        }
    }

    @Test
    void aStoredSchemaChangesOnlyWithANewVersion() throws Exception {
        for (Schema released : ReleasedSchemas.all().toList()) {
            if (released.getNamespace().endsWith(".stored") && !ONLY_NESTED.contains(released.getName())) {
                Schema current = current(released);
                int version = StoredVersions.of(current);
                assertThat(version).as(current.getName()).isBetween(1, ReleasedSchemas.LATEST_FORMAT + 1);
                if (version <= ReleasedSchemas.LATEST_FORMAT) {
                    assertThat(SchemaNormalization.toParsingForm(current))
                            .as(
                                    "%s, or a record in it, changed: raise its version in StoredVersions",
                                    current.getName())
                            .isEqualTo(SchemaNormalization.toParsingForm(
                                    ReleasedSchemas.of(current.getFullName(), version)));
                }
            }
        }
    }

    private static Schema current(Schema released) throws ReflectiveOperationException {
        return (Schema) Class.forName(released.getFullName())
                .getMethod("getClassSchema")
                .invoke(null);
    }

    @Test
    void everyFieldOfEverySchemaIsDocumented() throws IOException {
        assertThat(schemas())
                .isNotEmpty()
                .flatExtracting(Schema::getFields)
                .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
    }

    private static List<Schema> schemas() throws IOException {
        SchemaParser parser = new SchemaParser();
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("tailwatch.root"), "schemas/src/main/avro"))) {
            for (Path file : files.sorted().toList()) {
                parser.parse(file);
            }
        }
        return parser.getParsedNamedSchemas().stream()
                .filter(schema -> schema.getType() == Schema.Type.RECORD)
                .toList();
    }

    /** Writes today's schemas and stored bytes to a folder. */
    public static void main(String[] args) throws IOException {
        Path folder = Files.createDirectories(Path.of(args[0]));
        Files.write(
                folder.resolve("schemas.jsonl"),
                schemas().stream().map(SchemaNormalization::toParsingForm).toList());
        try (DrivenTopology live = new DrivenTopology(SETTINGS)) {
            firstEvents(ReleasedSchemas.LATEST_FORMAT + 1).forEach(live::send);
            live.settle();
            live.pass(Duration.ofMinutes(1));
            live.send(lastEvent());
            Files.write(folder.resolve("stores.txt"), stores(live));
        }
        try (DrivenTopology live = new DrivenTopology(PAYMENTS)) {
            firstPayments().forEach(live::send);
            live.settle();
            Files.write(folder.resolve("payments.txt"), stores(live));
        }
    }

    private static List<String> stores(DrivenTopology live) {
        List<String> lines = new ArrayList<>();
        for (String store : STORES) {
            try (KeyValueIterator<Object, byte[]> all =
                    live.driver.<Object, byte[]>getKeyValueStore(store).all()) {
                all.forEachRemaining(entry -> lines.add(String.join(
                        " ",
                        store,
                        HEX.formatHex(
                                entry.key instanceof Bytes bytes
                                        ? bytes.get()
                                        : entry.key.toString().getBytes(UTF_8)),
                        HEX.formatHex(entry.value))));
            }
        }
        return lines;
    }
}
