package dev.tailwatch.pipeline;

import static dev.tailwatch.alerting.Alert.State.CRITICAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.alerting.RuleProcessor;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.refit.Failures;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

/** Faults outside any one measure, in the real topology: each stays with its portfolio, and ends when its cause does. */
class FailuresTest {
    private static final String BUSY = "defaults: {rules: [{name: busy, measure: claims_per_year, above: 10}]}\n";

    private final Logger logger = (Logger) LoggerFactory.getLogger(Failures.class);
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();

    @BeforeEach
    void listen() {
        log.start();
        logger.setLevel(Level.INFO);
        logger.addAppender(log);
    }

    @AfterEach
    void stopListening() {
        logger.detachAppender(log);
        logger.setLevel(null);
    }

    private static List<Claim> claims(String portfolio, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Claim.of(
                        portfolio + i, portfolio, DrivenTopology.TODAY.minusDays(i * 7L % 700), 1 + i * 37 % 101))
                .toList();
    }

    private static void passSeconds(DrivenTopology monitor, int seconds) {
        IntStream.range(0, seconds).forEach(second -> monitor.pass(Duration.ofSeconds(1)));
    }

    private static List<String> doubts(DrivenTopology monitor, String portfolio) {
        return monitor.assessments.get(portfolio).doubts().stream()
                .map(Assessment.Doubt::code)
                .toList();
    }

    private static long refits(DrivenTopology monitor) {
        return monitor.metrics.timer("refit").count();
    }

    @ParameterizedTest
    @CsvSource({"ASSESSMENTS, true", "ASSESSMENTS, false", "DIAGNOSTICS, true", "HISTORY, false", "ALERTS, true"})
    void aResultThatIsTooLargeOrCannotBeEncoded(Topic spoiled, boolean tooLarge) {
        try (DrivenTopology monitor = new DrivenTopology(BUSY)) {
            monitor.send(claims("motor", 0, 100));
            passSeconds(monitor, 45);
            monitor.beforeEncoding = (topic, result) -> {
                boolean bare = result instanceof Assessment assessment
                        && assessment.measures().isEmpty();
                if (topic != spoiled
                        || bare
                        || Json.MAPPER
                                .valueToTree(result)
                                .path("portfolio")
                                .asText()
                                .equals("motor")) {
                    return result;
                }
                return tooLarge ? Map.of("plot", "x".repeat(1 << 20)) : new Object();
            };

            monitor.send(claims("fire", 0, 100));
            passSeconds(monitor, 70);
            int before = monitor.published.size();
            long refitsBefore = refits(monitor);
            passSeconds(monitor, 120);

            assertThat(doubts(monitor, "fire")).contains("failed");
            assertThat(monitor.published).as("the doubt does not come and go").hasSize(before);
            assertThat(refits(monitor) - refitsBefore)
                    .as("refits in two minutes")
                    .isEqualTo(2);
            assertThat(doubts(monitor, "motor")).doesNotContain("failed");
            assertThat(monitor.metrics.counter("tailwatch.failures").count()).isPositive();
            assertThat(log.list)
                    .singleElement()
                    .satisfies(line -> assertThat(line.getFormattedMessage()).contains("\"fire\""));

            monitor.beforeEncoding = (topic, result) -> result;
            passSeconds(monitor, 125);
            assertThat(doubts(monitor, "fire")).doesNotContain("failed");
            assertThat(monitor.assessments.get("fire").claims()).isEqualTo(100);
            assertThat(monitor.alerts)
                    .extracting(Alert::portfolio, Alert::state)
                    .containsExactly(tuple("motor", CRITICAL), tuple("fire", CRITICAL));
        }
    }

    @Test
    void aRefitThatThrowsTakesBackItsFiguresLeavesItsAlertOpenAndIsTriedAgainAfterARestart() throws Exception {
        try (DrivenTopology monitor = new DrivenTopology(BUSY)) {
            monitor.send(claims("fire", 0, 100));
            monitor.settle();
            KeyValueStore<String, byte[]> states = monitor.driver.getKeyValueStore(RuleProcessor.STORE);
            byte[] sound = states.get("fire");
            states.put("fire", new byte[] {1});

            monitor.send(claims("fire", 100, 101));
            monitor.send(claims("motor", 0, 100));
            passSeconds(monitor, 10);

            assertThat(monitor.assessments.get("fire").measures()).isEmpty();
            assertThat(doubts(monitor, "fire")).containsExactly("failed");
            assertThat(monitor.assessments.get("motor").claims()).isEqualTo(100);
            assertThat(monitor.alerts).extracting(Alert::state).containsExactly(CRITICAL, CRITICAL);

            states.put("fire", sound);
            monitor.restartProcessors();
            passSeconds(monitor, 130);
            assertThat(monitor.assessments.get("fire").claims()).isEqualTo(101);
            assertThat(doubts(monitor, "fire")).doesNotContain("failed");
        }
    }
}
