package dev.tailwatch.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.kafka.TopicFollower;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DistantBrokerIT {

    /** A monitor that commits however long that takes gets to a claim or two between commits. */
    @Test
    void aSmallBacklogCrossesInFewTransactions() throws Exception {
        try (Stand stand = new Stand(Duration.ofMillis(50))) {
            long events = stand.load("claims", Stand.tenYears(5_000, 2, 0));
            AtomicInteger commits = new AtomicInteger();
            try (Stand.Run run = stand.new Run("claims", Subject.monitor(2_500));
                    TopicFollower status = new TopicFollower(
                            run.cluster,
                            Set.of(Topic.STATUS),
                            (topic, record) -> {
                                // Each transaction that moves the monitor's place in a partition writes its bookmark.
                                if (new String(record.key(), UTF_8).matches("bookmark/.*/claims/0")) {
                                    commits.incrementAndGet();
                                }
                            },
                            failure -> {})) {
                run.await(() -> commits.get() > 50 || (commits.get() > 0 && run.isSettled(events)));

                assertThat(commits).hasValueBetween(1, 50);
                assertThat(run.status("applied")).isEqualTo(events);
            }
        }
    }
}
