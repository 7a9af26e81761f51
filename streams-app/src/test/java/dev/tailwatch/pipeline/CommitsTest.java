package dev.tailwatch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitsTest {
    private static final long MINUTE = 60_000;

    private final AtomicLong millis = new AtomicLong();
    private final AtomicBoolean behind = new AtomicBoolean();
    private final Properties config = new Properties();

    private Commits commits() {
        Commits commits = new Commits(config, behind::get, () -> millis.get() * 1_000_000);
        commits.ended();
        return commits;
    }

    /** A thread that always has work, and makes each commit that is due. */
    private long commitsInAMinute(long commitMillis, boolean largeClaims) {
        Commits commits = commits();
        long count = 0;
        while (millis.incrementAndGet() <= MINUTE) {
            commits.begun();
            if (largeClaims) {
                commits.hurry(new MockProcessorContext<>());
            }
            if (commits.isDue()) {
                commits.timed(() -> millis.addAndGet(commitMillis));
                commits.ended();
                count++;
            }
        }
        return count;
    }

    @ParameterizedTest
    @CsvSource({"false, false, 600", "true, false, 60", "true, true, 60", "false, true, 60000"})
    void cheapCommitsComeTenTimesASecondOnceInABacklogAndAtOnceForLargeClaims(
            boolean backlog, boolean largeClaims, long expected) {
        behind.set(backlog);
        assertThat(commitsInAMinute(0, largeClaims)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"5, true", "150, false", "150, true", "700, false", "3000, true"})
    void dearCommitsTakeHalfTheThread(long commitMillis, boolean largeClaims) {
        // Beyond the half come the second that was saved, the three that large claims borrow, and the last commit.
        assertThat(commitsInAMinute(commitMillis, largeClaims) * commitMillis)
                .isBetween(MINUTE / 2, MINUTE / 2 + (largeClaims ? 4_000 : 1_000) + commitMillis);
    }

    @Test
    void theCommitsAfterAnOutageDoNotPayForIt() {
        Commits commits = commits();
        commits.timed(() -> millis.addAndGet(MINUTE));
        commits.ended();
        commits.begun();
        millis.addAndGet(100);

        assertThat(commits.isDue()).isTrue();
    }

    @Test
    void aThreadWithNothingToCommitAsksForNothing() {
        Commits commits = commits();
        millis.addAndGet(MINUTE);
        assertThat(commits.isDue()).isFalse();
        commits.begun();
        assertThat(commits.isDue()).isTrue();
    }

    @Test
    void kafkasOwnIntervalIsHalfTheTransactionTimeout() {
        commits();
        assertThat(config).containsEntry("commit.interval.ms", 5_000L);

        config.clear();
        config.put("producer.transaction.timeout.ms", "500");
        commits();
        assertThat(config).containsEntry("commit.interval.ms", 250L);
    }

    @Test
    void theUsersIntervalStands() {
        config.put("commit.interval.ms", "1000");
        assertThat(commitsInAMinute(0, false)).isZero();
        assertThat(config).isEqualTo(Map.of("commit.interval.ms", "1000"));
    }
}
