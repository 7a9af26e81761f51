package dev.tailwatch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.claim.Claim;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What another instance can tell, from the topics alone, of whether figures are current. */
class FreshnessTest {
    private final List<Runnable> stuck = new ArrayList<>();
    private boolean sticking;
    private long now =
            DrivenTopology.TODAY.atStartOfDay().toInstant(ZoneOffset.UTC).toEpochMilli();

    private DrivenTopology loaded(String yaml) {
        DrivenTopology monitor = new DrivenTopology(
                yaml,
                job -> {
                    if (sticking) {
                        stuck.add(job);
                    } else {
                        job.run();
                    }
                },
                1);
        monitor.send(
                IntStream.range(0, 100).mapToObj(i -> claim("c" + i, 10 + i)).toList());
        passSeconds(monitor, 70);
        return monitor;
    }

    private static Claim claim(String id, double amount) {
        return Claim.of(id, "fire", DrivenTopology.TODAY.minusDays((long) amount % 100), amount);
    }

    private void passSeconds(DrivenTopology monitor, int seconds) {
        for (int second = 0; second < seconds; second++) {
            monitor.pass(Duration.ofSeconds(1));
            now += 1_000;
        }
    }

    private Optional<String> whyStale(DrivenTopology monitor) {
        return monitor.freshness.whyStale("fire", now);
    }

    @Test
    void settingsAreUnseenUntilARefitHasUsedThemEvenIfNoFigureMoves() {
        try (DrivenTopology monitor = loaded("")) {
            assertThat(whyStale(monitor)).isEmpty();

            monitor.settings.accept("fire", "{\"rules\": [{\"name\": \"feed\", \"silent_for\": \"1 day\"}]}");
            assertThat(whyStale(monitor)).get().asString().contains("present settings");

            passSeconds(monitor, 1);
            assertThat(whyStale(monitor)).isEmpty();
        }
    }

    @Test
    void aRefitThatNeverEndsIsOverdueAlsoAfterARestart() throws Exception {
        try (DrivenTopology monitor = loaded("")) {
            sticking = true;
            monitor.send(List.of(claim("late", 5)));
            passSeconds(monitor, 110);
            assertThat(whyStale(monitor)).isEmpty();

            monitor.restartProcessors();
            passSeconds(monitor, 15);
            assertThat(whyStale(monitor)).get().asString().contains("overdue", "2026-06-15T00:01:10Z");

            stuck.forEach(Runnable::run);
            passSeconds(monitor, 1);
            assertThat(whyStale(monitor)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSilenceThatIsNotYetAlertedAfterAStartIsNoAllClear(boolean aClaimWasUnread) throws Exception {
        try (DrivenTopology monitor = loaded("defaults: {rules: [{name: feed, silent_for: 80 seconds}]}")) {
            monitor.restartProcessors();
            passSeconds(monitor, 15);
            assertThat(monitor.alerts).isEmpty();
            assertThat(whyStale(monitor)).get().asString().contains("silent");

            if (aClaimWasUnread) {
                monitor.send(List.of(claim("unread", 5)));
            }
            passSeconds(monitor, aClaimWasUnread ? 3 : 46);

            assertThat(whyStale(monitor)).isEmpty();
            assertThat(monitor.alerts).hasSize(aClaimWasUnread ? 0 : 1);
        }
    }

    @Test
    void aFeedThatAlwaysHasARefitUnderWayIsNeverOverdue() {
        try (DrivenTopology monitor = loaded("monitor: {max_hold: 10 seconds}")) {
            sticking = true;
            for (int second = 0; second < 40; second++) {
                monitor.send(List.of(claim("steady" + second, 5)));
                List<Runnable> started = List.copyOf(stuck);
                stuck.clear();
                started.forEach(Runnable::run);
                passSeconds(monitor, 1);

                assertThat(monitor.tally().pendingRefits()).isOne();
                assertThat(whyStale(monitor)).isEmpty();
            }
        }
    }
}
