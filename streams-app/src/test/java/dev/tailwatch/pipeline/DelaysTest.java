package dev.tailwatch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.tailwatch.pipeline.Delays.Offsets;
import dev.tailwatch.pipeline.Delays.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class DelaysTest {
    private static final TopicPartition FIRST = new TopicPartition("claims", 0);
    private static final TopicPartition SECOND = new TopicPartition("claims", 1);
    private static final List<String> STAGES = List.of("claims", "by-claim", "by-portfolio");
    private static final Offsets IDLE = new Offsets(5, 5, 5);

    private Delays delays = new Delays(STAGES, 0);
    private int second;

    /** Looks once a second. The functions give each partition's offsets at a second. */
    private List<Report> until(int end, IntFunction<Offsets> first, IntFunction<Offsets> other) {
        List<Report> reports = new ArrayList<>();
        for (; second <= end; second++) {
            reports.add(delays.look(Map.of(FIRST, first.apply(second), SECOND, other.apply(second)), second * 1_000L));
        }
        return reports;
    }

    private static Offsets at(long next, long end) {
        return new Offsets(next, end, end);
    }

    /** An ordinary busy feed: each look finds the last second's records waiting. */
    private static Offsets busy(int second) {
        return second == 0 ? IDLE : at(5 + 9_000L * (second - 1), 5 + 9_000L * second);
    }

    @Test
    void aBusyFeedAndARebalanceOfTenSecondsAreCurrentThroughout() {
        List<Report> reports = until(100, DelaysTest::busy, now -> {
            Offsets busy = busy(now);
            return now > 40 && now < 50 ? at(busy(40).next(), busy.readable()) : busy;
        });

        assertThat(reports)
                .allMatch(report -> report.stale() == null && report.stalls().isEmpty());
    }

    @Test
    void oneRecordThatWaitsBesideABusyFeedIsAStallWhichIsLoggedOnceAndOnceAtItsEnd() {
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Delays.class);
        log.start();
        logger.addAppender(log);
        logger.setLevel(Level.INFO);
        try {
            IntFunction<Offsets> stuck = now -> now == 0 ? IDLE : at(5, 6);
            assertThat(until(12, DelaysTest::busy, stuck)).allMatch(report -> report.stale() == null);
            assertThat(until(400, DelaysTest::busy, stuck)).allSatisfy(report -> {
                assertThat(report.stale()).contains("stalled on claims, partition 1");
                assertThat(report.stalls()).extracting(Health.Stall::partition).containsExactly(1);
            });
            assertThat(until(410, DelaysTest::busy, now -> at(6, 6))).allMatch(report -> report.stale() == null);
        } finally {
            logger.detachAppender(log);
            logger.setLevel(null);
        }

        assertThat(log.list)
                .extracting(ILoggingEvent::getFormattedMessage)
                .satisfiesExactly(
                        line -> assertThat(line).contains("stalled on claims, partition 1"),
                        line -> assertThat(line).contains("moving again on claims, partition 1"));
    }

    @Test
    void aPartitionThatWaitsItsTurnInALoadIsBehindButNotStalled() {
        until(0, now -> IDLE, now -> IDLE);
        List<Report> reports = until(
                90,
                now -> at(Math.min(now, 40) * 10_000L, 400_000),
                now -> at(Math.max(0, Math.min(now - 43, 40)) * 10_000L + 5, 400_005));

        assertThat(reports).allMatch(report -> report.stalls().isEmpty());
        assertThat(reports.subList(12, 82)).allMatch(report -> report.stale().contains("behind"));
        assertThat(reports.get(89).stale()).isNull();
    }

    @Test
    void aCrawlIsBehindAndAStallBesideItShowsInTheEnd() {
        List<Report> reports = until(310, now -> at(3L * now, 5_000), now -> at(5, 6));

        assertThat(reports).allMatch(report -> report.stale() != null);
        assertThat(reports.get(310).stalls())
                .extracting(Health.Stall::partition)
                .containsExactly(1);
        assertThat(reports.get(310).delay()).isGreaterThan(Duration.ofSeconds(310));
    }

    @Test
    void recordsThatWaitAtAStartMayBeOld() {
        assertThat(until(0, now -> at(5, 6), now -> IDLE).get(0).stale()).contains("behind");
        assertThat(until(1, now -> at(6, 7), now -> IDLE).get(0).stale()).isNull();
    }

    @Test
    void aProducersOpenTransactionIsADelayAndAfterItsMinuteAStall() {
        IntFunction<Offsets> open = now -> new Offsets(5, 5, 6 + now);

        until(0, now -> IDLE, now -> IDLE);
        assertThat(until(12, open, now -> IDLE)).allMatch(report -> report.stale() == null);
        assertThat(until(90, open, now -> IDLE))
                .allMatch(report ->
                        report.stale().contains("behind") && report.stalls().isEmpty());
        assertThat(until(91, open, now -> IDLE).get(0).stale()).contains("claims, partition 0", "transaction open");
        assertThat(until(92, now -> at(98, 98), now -> IDLE).get(0).stale()).isNull();
    }

    /** One claim comes at second 1, and leaves each stage at the given second. */
    private List<Report> crossing(int... leavesAt) {
        List<Report> reports = new ArrayList<>();
        for (int now = 0; now <= leavesAt[2]; now++) {
            Map<TopicPartition, Offsets> offsets = new HashMap<>();
            for (int stage = 0; stage < 3; stage++) {
                int comesAt = stage == 0 ? 1 : leavesAt[stage - 1];
                offsets.put(
                        new TopicPartition(STAGES.get(stage), 0),
                        at(now >= leavesAt[stage] ? 1 : 0, now >= comesAt ? 1 : 0));
            }
            reports.add(delays.look(offsets, now * 1_000L));
        }
        return reports;
    }

    @Test
    void aLateClaimIsLateUntilItHasCrossedEveryStage() {
        List<Report> reports = crossing(21, 24, 27);

        assertThat(reports.subList(13, 27)).allMatch(report -> report.stale() != null);
        assertThat(reports.get(26).delay()).isEqualTo(Duration.ofSeconds(25));
        assertThat(reports.get(27).stale()).isNull();
    }

    @Test
    void theSlowCommitsOfADistantBrokerMakeNoClaimLate() {
        assertThat(crossing(6, 11, 16)).allMatch(report -> report.stale() == null);
    }

    @Test
    void aLongCommitIntervalIsNoStall() {
        delays = new Delays(STAGES, 30_000);

        assertThat(until(200, now -> at(now - now % 30, now), now -> IDLE)).allMatch(report -> report.stale() == null);
    }
}
