package dev.tailwatch.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.Analyzed;
import dev.tailwatch.TestBroker;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.intake.event.ClaimJson;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.OpenApi;
import dev.tailwatch.whatif.Allowance;
import dev.tailwatch.whatif.Scenario;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What-ifs and look-ups on two instances of the whole product, held against the live figures and {@code analyze}. */
class WhatIfIT {
    private static final String FIRE = "/api/portfolios/fire";
    private static final String HOSTILE = "=1+1<b>/../Köln";
    private static final String READ = "read-token-of-this-test";
    private static final String WRITE = "write-token-of-this-test";
    private static final LocalDate LAST_DAY = LocalDate.of(2023, 12, 31);
    private static final String SETTINGS = """
            defaults:
              volumes: {2019: 1, 2020: 1, 2021: 1, 2022: 1, 2023: 1}
            portfolios:
              fire:
                window: 4 years
                tail: {threshold: 2000}
                capital: 500000
                capital_as_of: 2023-12-31
                premium_per_year: 400000
                rules:
                  - {name: heavy, measure: gpd_shape, above: 0.6}
                  - {name: broken, measure: claims_per_year, above: 1}
                  - {name: far, measure: claims_per_year, above: 1000000}
                  - {name: large, claim_beyond: 100 years}
              motor:
                reinsurance:
                  treaties:
                    - {name: risk, kind: per_risk, retention: 20000, cover: 5000}
                    - {name: cat, kind: per_event, retention: 4000, cover: 50000}
                    - {name: quota, kind: quota_share, share: 0.25}
            groups:
              company: {portfolios: [fire, motor], own_funds: 900000}
            """;

    private static final List<Claim> CLAIMS = new ArrayList<>();
    private static final List<Monitor> MONITORS = new ArrayList<>();
    private static MonitorClient first;
    /** It has only the read token. */
    private static MonitorClient second;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws Exception {
        Random random = new Random(3);
        for (int i = 0; i < 1800; i++) {
            double amount = Math.rint(1000 * Math.pow(1 - random.nextDouble(), -0.35));
            CLAIMS.add(Claim.of("C-" + i, i % 2 == 0 ? "fire" : "motor", LAST_DAY.minusDays(i), amount));
        }
        CLAIMS.add(Claim.of(HOSTILE, "fire", LAST_DAY.minusDays(400), 9000));
        CLAIMS.add(Claim.of("old", "fire", LocalDate.of(2019, 6, 1), 9000));
        CLAIMS.add(Claim.of("big", "motor", LocalDate.of(2021, 6, 1), 23_000));
        ClaimDetails gale = new ClaimDetails(null, null, "Gale", null, null, Map.of());
        for (int i = 0; i < 6; i++) {
            // Six sources use one id, in a storm that runs over the end of a treaty year.
            LossDate day = LossDate.of(LocalDate.of(2021, 12, 29).plusDays(i));
            CLAIMS.add(new Claim(new ClaimId("s" + i, "twin"), "motor", day, 1000, gale));
        }
        String topics = TestBroker.ownTopics();
        for (int instance = 0; instance < 2; instance++) {
            Path data = Files.createTempDirectory(folder, "instance");
            MONITORS.add(new Monitor(
                    Settings.parse(
                            topics + SETTINGS + "http: {read_token: %s, write_token: %s}".formatted(READ, WRITE)),
                    new MonitorOptions(TestBroker.bootstrapServers(), 0, data, "127.0.0.1", 0)));
        }
        first = new MonitorClient(MONITORS.get(0).port(), WRITE);
        second = new MonitorClient(MONITORS.get(1).port(), READ);
        String events = Stream.concat(
                        CLAIMS.stream().map(claim -> ClaimUpdate.of(claim, 2L)),
                        Stream.of(ClaimUpdate.withdrawal(ClaimId.of("gone"), null)))
                .map(update -> new String(ClaimJson.write(update), UTF_8))
                .collect(Collectors.joining("\n"));
        first.send("POST", "/api/claims", events);
        Map<String, Assessment> expected = Analyzed.of(CLAIMS, Settings.parse(SETTINGS), Days.today());
        for (MonitorClient client : List.of(first, second)) {
            client.awaitReady();
            client.awaitSettled(CLAIMS.size() + 1, expected);
        }
    }

    @AfterAll
    static void stop() {
        MONITORS.forEach(Monitor::close);
    }

    private static JsonNode post(MonitorClient client, String path, String body) throws Exception {
        return Json.MAPPER.readTree(
                client.send("POST", path, body.replace('\'', '"')).body());
    }

    private static Assessment whatIf(MonitorClient client, String portfolio, String body) throws Exception {
        JsonNode answer = post(client, "/api/portfolios/" + portfolio + "/what-if", body);
        OpenApi.check(answer, "Assessment");
        return Json.MAPPER.treeToValue(answer, Assessment.class);
    }

    private static JsonNode lookUp(String idAndQuery) throws Exception {
        JsonNode found = first.get("/api/claims/" + idAndQuery);
        OpenApi.check(found, found.has("title") ? "Problem" : "StoredClaim");
        assertThat(second.get("/api/claims/" + idAndQuery)).isEqualTo(found);
        return found;
    }

    @Test
    void withNoChangeEitherInstanceGivesTheLiveAssessment() throws Exception {
        for (String name : List.of("fire", "motor", "company")) {
            assertThat(List.of(whatIf(first, name, "{}"), whatIf(second, name, "{}")))
                    .containsOnly(first.assessments().get(name));
        }
    }

    @Test
    void withChangesItGivesWhatAnalyzeDoesAndLeavesNoTrace() throws Exception {
        List<Claim> changed = new ArrayList<>(CLAIMS);
        changed.set(2, Claim.of("C-2", "fire", LocalDate.of(2022, 5, 5), 30_000));
        changed.removeIf(claim -> claim.id().id().equals("C-4"));
        changed.add(Claim.of("what-if-1", "fire", LAST_DAY, 80_000));
        Settings settings = Settings.parse(
                SETTINGS.replace("window: 4 years", "inflation: 0.04").replace("{threshold: 2000}", "{k: 90}"));
        Map<String, Assessment> before = first.assessments();
        JsonNode alerts = first.get("/api/alerts/timeline");

        Assessment tried = whatIf(second, "fire", """
                {'settings': {'window': 'all', 'inflation': '4%', 'tail': {'k': 90}},
                 'claims': [{'amount': 80000}, {'claim_id': 'C-2', 'occurred_at': '2022-05-05', 'amount': 30000},
                            {'claim_id': 'C-4', 'status': 'withdrawn'}]}""");

        assertThat(tried)
                .isEqualTo(Analyzed.of(changed, settings, Days.today()).get("fire"))
                .isNotEqualTo(before.get("fire"));
        assertThat(whatIf(first, "fire", "{}")).isEqualTo(before.get("fire"));
        assertThat(first.assessments()).isEqualTo(before);
        assertThat(first.get("/api/alerts/timeline")).isEqualTo(alerts);
        assertThat(first.get(FIRE + "/settings/history")).isEmpty();
    }

    @Test
    void eitherInstanceGivesTheSameAnswersAndExportsInWhichTextStaysText() throws Exception {
        String question =
                "{'settings': {'tail': {'k': 60}}, 'claims': [{'claim_id': '" + HOSTILE + "', 'amount': 70000}]}";
        for (String route : List.of("/what-if", "/what-if/reverse")) {
            JsonNode answer = post(second, FIRE + route, question);
            assertThat(answer.has("detail")).as("%s", answer).isFalse();
            assertThat(post(first, FIRE + route, question)).isEqualTo(answer);
        }
        assertThat(second.get("/api/claims?q=C-1")).isEqualTo(first.get("/api/claims?q=C-1"));
        assertThat(export("jsonl")).contains("\"" + HOSTILE + "\"").hasLineCount(CLAIMS.size());
        assertThat(export("csv")).contains("'" + HOSTILE).hasLineCount(1 + CLAIMS.size());
    }

    private static String export(String format) throws Exception {
        byte[] exported = second.send("GET", "/api/export/claims." + format, "").body();
        assertThat(first.send("GET", "/api/export/claims." + format, "").body()).isEqualTo(exported);
        return new String(exported, UTF_8);
    }

    @ParameterizedTest
    @CsvSource({"PUT,/api/portfolios/fire/settings", "DELETE,/api/portfolios/fire", "POST,/api/claims"})
    void theReadTokenThatMayAskChangesNothing(String method, String path) throws Exception {
        assertThat(second.send(method, path, "{\"capital\": 1}").statusCode()).isEqualTo(403);
    }

    @Test
    void aClaimThatUsesUpNoCapitalIsNotTakenForHarmless() throws Exception {
        String question =
                "{'settings': {'capital': 1e12, 'capital_as_of': '%s', 'rules': [{'name': 'r', 'measure': 'ruin_1y', 'above': 0.99}]}}";
        assertThat(post(second, FIRE + "/what-if/reverse", question.formatted(LAST_DAY))
                        .at("/0/reason")
                        .asText())
                .contains("set capital_as_of before its date");
    }

    @Test
    void anAmountThatUsesUpNoCapitalSaysSo() throws Exception {
        String question =
                "{'settings': {'capital_as_of': '%s', 'rules': [{'name': 'r', 'measure': 'ruin_1y', 'above': 0.01}]}}";
        JsonNode unspent = post(second, FIRE + "/what-if/reverse", question.formatted(LAST_DAY))
                .get(0);
        JsonNode spent = post(second, FIRE + "/what-if/reverse", question.formatted(LAST_DAY.minusDays(1)))
                .get(0);

        assertThat(unspent.get("amount").asDouble())
                .isGreaterThan(spent.get("amount").asDouble());
        assertThat(unspent.get("reason").asText()).startsWith("The claim moves only the fit");
        assertThat(spent.get("reason").isNull()).isTrue();
    }

    @Test
    void whatIsLeftOutOfAClaimNeitherMovesNorReplacesAnother() throws Exception {
        assertThat(whatIf(first, "motor", "{'claims': [{'claim_id': 'big', 'amount': 50000}]}"))
                .isEqualTo(whatIf(
                        first,
                        "motor",
                        "{'claims': [{'claim_id': 'big', 'occurred_at': '2021-06-01', 'amount': 50000}]}"));
        assertThat(whatIf(first, "fire", "{'claims': [{'claim_id': 'what-if-2', 'amount': 7}, {'amount': 5}]}")
                        .total())
                .isEqualTo(first.assessments().get("fire").total() + 12);
        assertThat(post(first, "/api/portfolios/motor/what-if", "{'claims': [{'claim_id': 'twin', 'amount': 1}]}")
                        .path("detail")
                        .asText())
                .contains("has the source \"s0\"");
    }

    @Test
    void theReverseSaysThatAGroupTakesNoClaim() throws Exception {
        String question = "{'settings': {'rules': [{'name': 'r', 'measure': 'solvency_ratio', 'below': 0.001}]}}";
        assertThat(post(first, "/api/portfolios/company/what-if/reverse", question)
                        .at("/0/reason")
                        .asText())
                .startsWith("A group has no claims of its own.");
    }

    @Test
    void aGroupsOwnFundsCanBeTried() throws Exception {
        Settings richer = Settings.parse(SETTINGS.replace("900000", "1800000"));
        assertThat(whatIf(first, "company", "{'settings': {'own_funds': 1800000}}"))
                .isEqualTo(Analyzed.of(CLAIMS, richer, Days.today()).get("company"));
    }

    @Test
    void theReverseFindsTheClaimThatJustBreachesEachRule() throws Exception {
        JsonNode breaches = post(second, FIRE + "/what-if/reverse", "{}");
        breaches.forEach(breach -> OpenApi.check(breach, "Breach"));

        assertThat(breaches.findValuesAsText("outcome"))
                .containsExactly("found", "already_breached", "out_of_reach", "found");
        double amount = breaches.at("/0/amount").asDouble();
        assertThat(shapeWith(amount)).isGreaterThan(0.6);
        assertThat(shapeWith(amount / 1.01)).isLessThanOrEqualTo(0.6);
        assertThat(breaches.at("/3/amount").asDouble())
                .isEqualTo(first.assessments()
                        .get("fire")
                        .measures()
                        .get("return_level_100y")
                        .value());
    }

    private static Double shapeWith(double amount) {
        List<Claim> more = new ArrayList<>(CLAIMS);
        more.add(Claim.of("extra", "fire", LAST_DAY, amount));
        more.removeIf(claim -> !claim.portfolio().equals("fire"));
        return ClaimTable.of(more)
                .study(Settings.parse(SETTINGS), Days.today(), study -> study.measure("gpd_shape"))
                .get(0)
                .value();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'setings': {}} | "setings" is not understood
            {'settings': {'capitol': 1}} | capital
            {'settings': {'Window': null}} | window comes from the settings file
            {'claims': [{'amount': 1}, {'amount': 1, 'occurred_at': '2019-12-31'}]} | claims[1]: Its loss date 2019-12-31 is outside
            {'claims': [{'amount': 1}, {'amount': 'plenty'}]} | claims[1]
            {'claims': [{'amount': 1, 'occured_at': '2020-01-01'}]} | Did you mean occurred_at
            {'claims': [{'amount': 1, 'portfolio': 'motor'}]} | for the portfolio "motor"
            {'claims': [{'amount': 1, 'occurred_at': '2999-01-01'}]} | future
            {'claims': [{'amount': 1, 'transaction_id': 'T'}]} | whole amount
            {'claims': [{'claim_id': 'C-2', 'amount': 1, 'version': 1}]} | Leave the version out
            {'claims': [{'claim_id': 'C-1', 'status': 'withdrawn'}]} | no such claim
            """)
    void aChangeThatWouldNotDoWhatItSaysIsRefused(String body, String cause) throws Exception {
        JsonNode problem = post(first, FIRE + "/what-if", body);
        assertThat(problem.path("status").asInt()).isEqualTo(400);
        assertThat(problem.path("detail").asText()).contains(cause);
    }

    @Test
    void aFileThatTheSettingsNameIsNotRead() throws Exception {
        Path table = Files.writeString(folder.resolve("events.csv"), "rate,loss\n0.01,5000000\n");
        for (String route : List.of("/what-if", "/what-if/reverse")) {
            assertThat(post(first, FIRE + route, "{'settings': {'catastrophes': '" + table + "'}}")
                            .path("detail")
                            .asText())
                    .contains("only the settings file");
        }
    }

    @Test
    void aQuestionStopsAtItsAllowance() {
        Cluster cluster = MONITORS.get(0).cluster();
        PortfolioSettings settings = PortfolioSettings.parse("{}");
        assertThatThrownBy(() -> Scenario.read(
                        cluster, new Peers(), "fire", settings, new Allowance(Duration.ofHours(1), 10_000)))
                .hasMessageContaining("http.what_if_memory_mb");
        assertThatThrownBy(() ->
                        Scenario.read(cluster, new Peers(), "fire", settings, new Allowance(Duration.ZERO, 1 << 30)))
                .hasMessageContaining("http.what_if_seconds");
    }

    @Test
    void aClaimIsShownAsStoredWithItsPlaceInTheWindowAndTheTail() throws Exception {
        JsonNode large = lookUp(URLEncoder.encode(HOSTILE, UTF_8));
        assertThat(ClaimJson.read(Json.bytes(large.get("claim"))))
                .isEqualTo(ClaimUpdate.of(Claim.of(HOSTILE, "fire", LAST_DAY.minusDays(400), 9000), 2L));
        assertThat(large.get("role").toString())
                .contains(
                        "\"in_window\":true,\"in_tail\":true,\"threshold\":2000.0,\"amount_in_tail\":9000.0,\"in_storm\":false");
        assertThat(lookUp("old").get("role").toString()).contains("\"in_window\":false,\"in_tail\":false");
        assertThat(lookUp("gone").get("state").asText()).isEqualTo("withdrawn");
        assertThat(lookUp("never").get("status").asInt()).isEqualTo(404);
        assertThat(lookUp("twin").get("status").asInt()).isEqualTo(409);
        assertThat(lookUp("old?source=s1").get("status").asInt()).isEqualTo(404);
    }

    @Test
    void aClaimNamesItsStormAndWhatEachTreatyPays() throws Exception {
        // 23,000 less 3,000 per risk leaves 20,000; the event layer takes all above 4,000, and the quota a quarter of
        // that.
        assertThat(payments(lookUp("big"))).containsExactly("risk claim 3000", "cat claim 16000", "quota claim 1000");
        // The storm of 6,000 recovers 2,000, which leaves each of its six claims 667.
        JsonNode twin = lookUp("twin?source=s5");
        assertThat(twin.get("role").toString()).contains("\"in_storm\":true,\"event_total\":6000.0");
        assertThat(payments(twin)).containsExactly("cat event 2000", "quota claim 167");
    }

    private static List<String> payments(JsonNode found) {
        return found.at("/role/treaties")
                .valueStream()
                .map(paid -> paid.get("treaty").asText() + " " + paid.get("on").asText() + " "
                        + Math.round(paid.get("recovered").asDouble()))
                .toList();
    }

    @Test
    void aSearchMatchesPartsOfIdsAndEventsWithTheExactIdFirst() throws Exception {
        assertThat(first.get("/api/claims?q=gALe").findValuesAsText("source"))
                .containsExactly("s0", "s1", "s2", "s3", "s4", "s5");
        assertThat(first.get("/api/claims?q=Gale&portfolio=fire")).isEmpty();
        assertThat(second.get("/api/claims?q=1%2B1").findValuesAsText("claim_id"))
                .containsExactly(HOSTILE);
        assertThat(second.get("/api/claims?q=C-1").findValuesAsText("claim_id"))
                .hasSize(100)
                .startsWith("C-1");
    }
}
