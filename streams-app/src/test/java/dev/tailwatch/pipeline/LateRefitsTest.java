package dev.tailwatch.pipeline;

import static dev.tailwatch.alerting.Alert.State.CRITICAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.tailwatch.Analyzed;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Refits that finish when the test says so, in any order, while claims, settings and tasks move on. */
class LateRefitsTest {
    private static final String BUSY = "defaults: {rules: [{name: busy, measure: claims_per_year, above: 10}]}\n";
    private static final Duration STEP = Duration.ofMillis(700);

    private final List<Runnable> waiting = new ArrayList<>();
    private boolean byHand = true;

    private DrivenTopology monitor(String yaml) {
        return new DrivenTopology(
                yaml,
                refit -> {
                    if (byHand) {
                        waiting.add(refit);
                    } else {
                        refit.run();
                    }
                },
                1);
    }

    private void release(DrivenTopology monitor) {
        byHand = false;
        waiting.forEach(Runnable::run);
        waiting.clear();
        monitor.settle();
    }

    private static List<Claim> claims(String portfolio, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Claim.of(
                        portfolio + i, portfolio, DrivenTopology.TODAY.minusDays(i * 7L % 700), 1 + i * 37 % 101))
                .toList();
    }

    private static Map<String, Assessment> analyzed(List<Claim> claims, String yaml) {
        return Analyzed.of(claims, Settings.parse(yaml), DrivenTopology.TODAY);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void whateverTheOrderAndTheRestartsEachResultIsExactAndNoOlderThanTheLast(long seed) throws Exception {
        Random random = new Random(seed);
        Map<String, List<Claim>> sent = Map.of("fire", new ArrayList<>(), "motor", new ArrayList<>());
        try (DrivenTopology monitor = monitor(BUSY)) {
            for (int step = 0; step < 60; step++) {
                int move = random.nextInt(10);
                if (move < 4) {
                    String portfolio = random.nextBoolean() ? "fire" : "motor";
                    List<Claim> book = sent.get(portfolio);
                    List<Claim> more = claims(portfolio, book.size(), book.size() + (book.isEmpty() ? 100 : 3));
                    book.addAll(more);
                    monitor.send(more);
                } else if (move < 9 && !waiting.isEmpty()) {
                    waiting.remove(random.nextInt(waiting.size())).run();
                }
                if (move == 9 || random.nextInt(10) == 0) {
                    monitor.restartProcessors();
                }
                monitor.pass(STEP);
            }
            release(monitor);

            sent.forEach((portfolio, book) -> {
                List<Assessment> published = monitor.published.stream()
                        .filter(assessment -> assessment.portfolio().equals(portfolio))
                        .toList();
                assertThat(published)
                        .extracting(Assessment::claims)
                        .hasSizeGreaterThan(1)
                        .isSorted()
                        .endsWith((long) book.size());
                assertThat(published)
                        .allSatisfy(assessment -> assertThat(assessment)
                                .isEqualTo(analyzed(book.subList(0, (int) assessment.claims()), BUSY)
                                        .get(portfolio)));
            });
            assertThat(monitor.alerts).extracting(Alert::portfolio).containsExactlyInAnyOrder("fire", "motor");
        }
    }

    @Test
    void aFinishedRefitDoesNotOutliveItsTaskButItsWorkIsRemembered() throws Exception {
        try (DrivenTopology monitor = monitor(BUSY)) {
            monitor.send(claims("fire", 0, 100));
            monitor.pass(STEP);
            // Stores the schedule while the refit is under way.
            monitor.send(claims("fire", 100, 101));
            waiting.remove(0).run();

            monitor.restartProcessors();
            monitor.pass(STEP);
            assertThat(monitor.published).isEmpty();
            assertThat(monitor.tally().pendingRefits()).isOne();

            release(monitor);
            assertThat(monitor.published).extracting(Assessment::claims).containsExactly(101L);
            assertThat(monitor.alerts)
                    .singleElement()
                    .satisfies(
                            alert -> assertThat(alert.drivers().get(0).amount()).isEqualTo(101));
        }
    }

    @Test
    void aStuckRefitHoldsUpNoOtherPortfolioAndItsOwnIsNotTakenForSilent() {
        byHand = false;
        try (DrivenTopology monitor = monitor("portfolios: {fire: {rules: [{name: feed, silent_for: 1 minute}]}}")) {
            monitor.send(claims("fire", 0, 100));
            monitor.settle();
            byHand = true;
            monitor.send(claims("fire", 100, 101));
            for (int step = 0; step < 30 && waiting.isEmpty(); step++) {
                monitor.pass(STEP);
            }
            byHand = false;

            monitor.send(claims("motor", 0, 100));
            for (int i = 101; i < 110; i++) {
                monitor.send(claims("fire", i, i + 1));
                monitor.pass(Duration.ofSeconds(20));
            }

            assertThat(monitor.assessments.get("motor").claims()).isEqualTo(100);
            assertThat(monitor.alerts).isEmpty();
            release(monitor);
            assertThat(monitor.assessments.get("fire").claims()).isEqualTo(110);
        }
    }

    @Test
    void aLargeClaimOvertakesItsPortfoliosQueuedRefit() {
        byHand = false;
        try (DrivenTopology monitor = monitor("")) {
            monitor.send(claims("fire", 0, 100));
            monitor.settle();
            byHand = true;
            monitor.send(List.of(Claim.of("small", "fire", DrivenTopology.TODAY, 1)));
            monitor.pass(Duration.ofMinutes(1));
            assertThat(waiting).hasSize(1);

            byHand = false;
            monitor.send(List.of(Claim.of("huge", "fire", DrivenTopology.TODAY, 9_000)));
            monitor.pass(STEP);
            assertThat(monitor.assessments.get("fire").claims()).isEqualTo(102);

            release(monitor);
            assertThat(monitor.published).extracting(Assessment::claims).containsExactly(100L, 102L);
        }
    }

    @Test
    void aLargeClaimIsAsUrgentAfterARestartAsBefore() throws Exception {
        byHand = false;
        try (DrivenTopology monitor = monitor("")) {
            monitor.send(claims("fire", 0, 100));
            finishEverything(monitor);
            monitor.restartProcessors();
            // Other portfolios fill the routine lane with refits that never end.
            byHand = true;
            IntStream.range(0, 40).forEach(other -> monitor.send(claims("other" + other + "-", 0, 1)));
            IntStream.range(0, 10).forEach(step -> monitor.pass(STEP));
            byHand = false;

            monitor.send(List.of(Claim.of("huge", "fire", DrivenTopology.TODAY, 9_000)));
            monitor.pass(STEP);

            assertThat(monitor.assessments).containsOnlyKeys("fire");
            assertThat(monitor.assessments.get("fire").claims()).isEqualTo(101);
        }
    }

    @Test
    void nobodyIsPagedUnderARuleThatWasRemovedDuringTheRefit() {
        try (DrivenTopology monitor = monitor(BUSY)) {
            monitor.send(claims("fire", 0, 100));
            monitor.send(claims("motor", 0, 100));
            monitor.pass(Duration.ofMinutes(1));
            assertThat(waiting).hasSize(2);
            waiting.forEach(Runnable::run);
            waiting.clear();

            monitor.settings.accept("fire", "{\"rules\": [{\"name\": \"busy\", \"enabled\": false}]}");
            release(monitor);

            assertThat(monitor.alerts)
                    .extracting(Alert::portfolio, Alert::state)
                    .containsExactly(tuple("motor", CRITICAL));
        }
    }

    @Test
    void newCodeAssessesEveryPortfolioOnceAndTheSameCodeNone() throws Exception {
        try (DrivenTopology old = new DrivenTopology(BUSY)) {
            old.send(claims("fire", 0, 100));
            old.send(claims("motor", 0, 100));
            finishEverything(old);
            for (long code = 1; code <= 2; code++) {
                try (DrivenTopology next = new DrivenTopology(BUSY, Runnable::run, code)) {
                    next.takeStoresOf(old);
                    finishEverything(next);
                    next.restartProcessors();
                    finishEverything(next);

                    assertThat(next.published)
                            .containsExactlyInAnyOrderElementsOf(code == 1 ? List.of() : old.assessments.values());
                    assertThat(next.alerts).isEmpty();
                }
            }
        }
    }

    /** The diagnostics too, which come after a pause. */
    private static void finishEverything(DrivenTopology monitor) {
        monitor.settle();
        IntStream.range(0, 5).forEach(minute -> monitor.pass(Duration.ofMinutes(1)));
    }
}
