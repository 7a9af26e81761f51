package dev.tailwatch.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.alerting.AlertCycle;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.book.Book;
import dev.tailwatch.book.SnapshotExpiredException;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.refit.Refit;
import dev.tailwatch.report.AssessmentTable;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.settings.SettingsException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.ReflectionSupport;

/** A fault stays with what it strikes, and is never taken for good news. */
class FailureTest {
    private static final LocalDate TODAY = LocalDate.of(2025, 1, 1);
    private static final String REASON = "the calculation failed on these claims";
    private static final double[] AMOUNTS = Books.ideal(1000, p -> Math.pow(p, -0.4));
    private static final List<Claim> CLAIMS = Books.overTenYears(AMOUNTS);

    private static void fault() {
        throw new IllegalStateException("injected");
    }

    private static Book book(List<Claim> claims) {
        return ClaimTable.of(claims).books(Settings.parse(""), TODAY).get(0);
    }

    private static Study struck(String reader, Runnable fault, PortfolioSettings settings) {
        return new Study(new FaultyBook(book(CLAIMS), reader, fault), settings, List.of(), TODAY);
    }

    private static Study struck(String reader, String settings) {
        return struck(reader, FailureTest::fault, PortfolioSettings.parse("{" + settings + "}"));
    }

    private static List<String> codes(Assessment assessment) {
        return assessment.doubts().stream().map(Assessment.Doubt::code).toList();
    }

    static Stream<Runnable> faults() {
        return Stream.of(
                FailureTest::fault,
                () -> {
                    throw new StackOverflowError();
                },
                () -> {
                    throw new AssertionError();
                });
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFailedMeasureHasAReasonAndTheOthersTheirFigures(Runnable fault) {
        String settings = "reinsurance: {treaties: [{name: xl, kind: per_risk, retention: 5}]}";
        try (Study study = struck("TreatyClaims", fault, PortfolioSettings.parse("{" + settings + "}"))) {
            Assessment assessment = study.assessment();

            assertThat(assessment.measures().get("treaty_recovered_xl")).isEqualTo(Measure.undefined(REASON));
            assertThat(assessment.measures().get("annual_var_99"))
                    .isEqualTo(Books.assess(CLAIMS, settings).measures().get("annual_var_99"));
            assertThat(codes(assessment)).containsExactly("failed");
            assertThat(study.failures()).extracting(Failure::what).contains("the measure treaty_recovered_xl");
        }
    }

    @Test
    void aFailedFitIsTriedOnceAndLeavesTheCounts() {
        List<String> tries = new ArrayList<>();
        Runnable counted = () -> {
            tries.add("");
            fault();
        };
        try (Study study = struck("TailChoice", counted, PortfolioSettings.parse("{}"))) {
            assertThat(study.measure("gpd_shape").reason()).isEqualTo(REASON);
            assertThat(study.measure("claim_var_99").reason()).isEqualTo(REASON);
            assertThat(tries).hasSize(1);

            Assessment assessment = study.assessment();
            assertThat(assessment.threshold()).isNull();
            assertThat(assessment.measures().get("claims_per_year").value()).isBetween(99.0, 101.0);
            assertThat(assessment.doubts().get(0).message())
                    .startsWith("Tailwatch failed on the measure gpd_shape, the measure claim_var_99, ");
        }
    }

    @Test
    void aFailedCheckIsADoubt() {
        try (Study study = struck("LongEvents", "")) {
            assertThat(study.measure(Study.DOUBTS).value()).isEqualTo(1);
            assertThat(codes(study.assessment())).containsExactly("failed");
            assertThat(study.failures()).singleElement().satisfies(failure -> {
                assertThat(failure.what()).startsWith("the check ");
                assertThat(failure.cause()).hasMessage("injected");
            });
        }
    }

    @Test
    void aPlotThatFailsAfterTheAssessmentShowsInTheNext() {
        try (Study study = struck("TailPlots", "")) {
            assertThat(study.assessment().doubts()).isEmpty();

            Map<String, Object> plots = study.diagnostics();

            assertThat(plots.get("hill")).isEqualTo(Map.of("reason", REASON));
            assertThat(plots.get("by_year")).isInstanceOf(Record.class);
            assertThat(codes(study.assessment())).containsExactly("failed");
            assertThat(study.assessment().measures().get(Study.DOUBTS).value()).isEqualTo(1);
        }
    }

    @Test
    void aFailedRuleKeepsItsAlertOpenAndTheOtherRulesAreJudged() {
        String settings = "reinsurance: {treaties: [{name: xl, kind: per_risk, retention: %d}]},"
                + " rules: [{name: notify, treaty: xl, share_of_retention: 1}, {name: busy, measure: claims_per_year, above: %d}]";
        AlertCycle cycle = new AlertCycle("book", Instant.EPOCH);
        try (Study sound = struck("nothing", settings.formatted(3, 500))) {
            assertThat(judge(cycle, sound)).containsExactly("notify critical");
        }

        // No claim is above the new retention, so the rule would resolve.
        try (Study study = struck("NoticeRule", settings.formatted(1000, 50))) {
            assertThat(judge(cycle, study)).containsExactly("busy critical");
            assertThat(study.assessment().doubts())
                    .singleElement()
                    .extracting(Assessment.Doubt::message)
                    .asString()
                    .startsWith("Tailwatch failed on the rule notify.");
        }
        try (Study mended = struck("nothing", settings.formatted(1000, 50))) {
            assertThat(judge(cycle, mended)).containsExactly("notify resolved");
        }
    }

    private static List<String> judge(AlertCycle cycle, Study study) {
        List<Alert> alerts = cycle.advance(new Refit(study, List.of(), false, Instant.EPOCH), Instant.EPOCH);
        return alerts.stream()
                .map(alert -> alert.rule() + " " + alert.state().text())
                .toList();
    }

    @Test
    void aGroupHearsOfItsMembersFailure() {
        Settings settings = Settings.parse("groups: {all: {portfolios: [book]}}");
        try (Study study = struck("LongEvents", FailureTest::fault, settings.of("book"))) {
            Member member = study.experience(false).orElseThrow().member();

            try (Study group = Study.ofGroup(Book.empty("all"), settings.of("all"), Map.of("book", member), TODAY)) {
                assertThat(codes(group.assessment())).containsExactly("failed");
            }
        }
    }

    @Test
    void anExpiredSnapshotIsNoFailure() {
        SnapshotExpiredException expired = ReflectionSupport.newInstance(SnapshotExpiredException.class, "book");
        Runnable expire = () -> {
            throw expired;
        };
        try (Study study = struck("TailChoice", expire, PortfolioSettings.parse("{}"))) {
            assertThatThrownBy(study::assessment).isSameAs(expired);
            assertThat(study.failures()).isEmpty();
        }
    }

    @Test
    void theDoubtCannotBeAccepted() {
        assertThatThrownBy(() -> PortfolioSettings.parse("{accept_doubts: [failed]}"))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining("cannot be accepted");
    }

    @Test
    void onePortfolioOfAFileStopsNoOther() {
        ClaimTable table = ClaimTable.of(Stream.of("a", "b", "c")
                .map(name -> Claim.of(name, name, TODAY, 1))
                .toList());

        List<Assessment> all = table.study(
                Settings.parse(""),
                TODAY,
                study -> {
                    if (study.window().portfolio().equals("b")) {
                        fault();
                    }
                    return study.assessment();
                },
                (name, failure) -> Assessment.failed(name, failure.what()));

        assertThat(all).extracting(Assessment::claims).containsExactly(1L, 0L, 1L);
        assertThat(codes(all.get(1))).containsExactly("failed");
        assertThat(AssessmentTable.of(all.get(1), List.of())).contains("Tailwatch failed on the assessment.");
    }

    @Test
    void amountsThatCollapseInAMonthAreNoInflation() {
        List<Claim> young = IntStream.range(0, 300)
                .mapToObj(i -> Claim.of(
                        "C" + i,
                        "book",
                        LocalDate.of(2024, 9 + i / 100, 1 + i % 28),
                        AMOUNTS[i] * (i < 200 ? 1000 : 1)))
                .toList();

        Assessment assessment = Books.assess(young, "inflation: estimate");

        assertThat(assessment.measures().get("claims_inflation").reason()).contains("no inflation");
        assertThat(assessment.notes()).anyMatch(note -> note.startsWith("Amounts are not indexed"));
    }

    @Test
    void aHistoryThatEndsBeforeItIsObservedStillHasItsStrayChecked() {
        List<Claim> claims = new ArrayList<>(CLAIMS);
        claims.add(Claim.of("stray", "book", TODAY, 3));

        assertThat(codes(Books.assess(claims, "observed_from: 2022-01-01"))).contains("stray_date");
    }

    @Test
    void aCountTooWildToSimulateIsAReason() {
        String settings =
                "exposure: {2010: 1, 2016: 1000000}, reinsurance: {treaties: [{name: xl, kind: per_risk, retention: 3, cover: 5, annual_limit: 15}]}";

        assertThat(Books.study(CLAIMS, settings, study -> study.measure("net_annual_mean"))
                        .reason())
                .contains("varies too much");
    }

    @Test
    void undatedEventsHaveAFitButNoOrder() {
        List<Claim> undated = IntStream.range(0, 600)
                .mapToObj(i -> new Claim(
                        ClaimId.of("C" + i),
                        "book",
                        LossDate.UNDATED,
                        AMOUNTS[i],
                        new ClaimDetails(null, null, i < 60 ? "E" + i % 8 : null, null, null, Map.of())))
                .toList();

        Assessment assessment = Books.assess(undated, "basis: occurrence");

        assertThat(assessment.measures().get("gpd_shape").value()).isNotNull();
        assertThat(assessment.measures().get("extremal_index").reason()).contains("order is unknown");
        assertThat(codes(assessment)).contains("clusters");
    }
}
