package dev.tailwatch.pipeline;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells from each partition's offsets, as they change, how long records have waited and whether intake has stalled. */
final class Delays {
    private static final Logger LOG = LoggerFactory.getLogger(Delays.class);

    /** Longer than a rebalance, or the six seconds after which a dead instance's work moves. */
    static final Duration PATIENCE = Duration.ofSeconds(12);

    /** Records that waited this long before they were processed show that there is a queue. */
    private static final Duration QUEUED = Duration.ofSeconds(2);

    private static final Duration LONGEST_TURN = Duration.ofMinutes(5);

    /** By default, a producer may keep a transaction open for a minute. */
    private static final Duration LONGEST_TRANSACTION = Duration.ofSeconds(90);

    private static final Duration LOG_DELAY_AFTER = Duration.ofMinutes(1);

    private static final int MOST_ARRIVALS = 1_000;

    /**
     * One partition at one moment.
     *
     * @param next the first committed record that has not been processed
     * @param readable the end of what can be read, which is where the first open transaction starts
     * @param written the end of the log
     */
    record Offsets(long next, long readable, long written) {}

    /** {@code stale} is a sentence, if the figures lack records that they should have by now. */
    record Report(
            Duration delay,
            List<Health.Stall> stalls,
            @Nullable String stale) {}

    /** Every record before {@code end} has waited since {@code at}, or longer. */
    private record Arrivals(long end, long at) {}

    private final List<String> stages;
    private final long commitMillis;
    private final long patience;
    private final Map<TopicPartition, Partition> partitions =
            new TreeMap<>(Comparator.comparing(TopicPartition::topic).thenComparingInt(TopicPartition::partition));

    private @Nullable Long lookedAt;
    private long queueSeenAt = Long.MIN_VALUE;
    private boolean behind;
    private boolean logged;

    /**
     * @param stages the topics that a claim crosses, in that order
     * @param commitMillis how long processed records may rightly go uncommitted
     */
    Delays(List<String> stages, long commitMillis) {
        this.stages = stages;
        this.commitMillis = commitMillis;
        patience = PATIENCE.toMillis() + commitMillis;
    }

    /** {@code now} is in milliseconds, on a clock that never goes back. */
    Report look(Map<TopicPartition, Offsets> offsets, long now) {
        // Records found at a start may have waited for days.
        boolean watched = lookedAt != null && now - lookedAt < patience;
        lookedAt = now;
        long lateSince = Long.MAX_VALUE;
        for (String stage : stages) {
            long inherited = lateSince;
            for (Map.Entry<TopicPartition, Offsets> latest : offsets.entrySet()) {
                if (latest.getKey().topic().equals(stage)) {
                    Partition partition = partitions.computeIfAbsent(latest.getKey(), Partition::new);
                    long since = partition.take(latest.getValue(), now, watched ? now : now - patience);
                    // Records that were late at one stage are still late at the next.
                    partition.age(inherited);
                    lateSince = now - since >= patience ? Math.min(lateSince, since) : lateSince;
                }
            }
        }
        List<Health.Stall> stalls = partitions.values().stream()
                .flatMap(partition -> Stream.ofNullable(partition.judge(now)))
                .toList();
        long delay = partitions.values().stream()
                .mapToLong(partition -> partition.waited(now))
                .max()
                .orElse(0);
        // It ends well below where it began, so that a delay near the limit does not flicker.
        behind = delay >= (behind ? patience - PATIENCE.toMillis() / 2 : patience);
        logDelay(delay, stalls.isEmpty());
        String stale = !stalls.isEmpty()
                ? stalls.get(0).cause()
                : behind
                        ? "The monitor is behind: claims that were sent earlier are still waiting to be processed."
                        : null;
        return new Report(Duration.ofMillis(delay), stalls, stale);
    }

    private void logDelay(long delay, boolean moving) {
        if (!logged && moving && delay >= LOG_DELAY_AFTER.toMillis() + commitMillis) {
            LOG.warn("The monitor is over a minute behind its claims. That is usual while history loads.");
            logged = true;
        } else if (logged && !behind) {
            LOG.info("The monitor has caught up with its claims.");
            logged = false;
        }
    }

    private final class Partition {
        private final TopicPartition name;
        private final Deque<Arrivals> waiting = new ArrayDeque<>();
        private Offsets offsets = new Offsets(-1, -1, -1);
        private long stillSince;
        private long heldSince;
        private Health.@Nullable Stall stall;

        Partition(TopicPartition name) {
            this.name = name;
        }

        /** Returns since when the records that have just been processed had waited, or {@code now} if there are none. */
        long take(Offsets latest, long now, long arrivedAt) {
            boolean moved = latest.next != offsets.next;
            long since = moved ? now - waited(now) : now;
            if (moved && stall == null && waited(now) >= QUEUED.toMillis() + commitMillis) {
                queueSeenAt = now;
            }
            if (moved || offsets.readable <= offsets.next) {
                stillSince = now;
            }
            if (latest.readable != offsets.readable || offsets.written <= offsets.readable) {
                heldSince = now;
            }
            offsets = latest;
            waiting.removeIf(arrivals -> arrivals.end <= latest.next);
            // A producer's open transaction may have others' claims behind it.
            long end = isOfClaims() ? latest.written : latest.readable;
            if (end > (waiting.isEmpty() ? latest.next : waiting.getLast().end)) {
                // Far behind, the latest arrivals join those before them, so that a long stall takes no more memory.
                long at = waiting.size() < MOST_ARRIVALS ? arrivedAt : waiting.removeLast().at;
                waiting.addLast(new Arrivals(end, at));
            }
            return since;
        }

        void age(long since) {
            if (!waiting.isEmpty() && since < waiting.getLast().at) {
                Arrivals all = new Arrivals(waiting.getLast().end, Math.min(since, waiting.getFirst().at));
                waiting.clear();
                waiting.add(all);
            }
        }

        private boolean isOfClaims() {
            return name.topic().equals(stages.get(0));
        }

        long waited(long now) {
            return waiting.isEmpty() ? 0 : now - waiting.getFirst().at;
        }

        Health.@Nullable Stall judge(long now) {
            String cause = whyStalled(now);
            if (cause != null && stall == null) {
                LOG.warn("{} The figures lack those claims. Ask /health/ready of each instance for the cause.", cause);
            } else if (cause == null && stall != null) {
                LOG.info("Intake is moving again on {}.", place());
            }
            stall = cause == null ? null : new Health.Stall(name.topic(), name.partition(), cause);
            return stall;
        }

        private @Nullable String whyStalled(long now) {
            long still = now - stillSince;
            // A consumer takes its partitions in turn, so one may stand still while the others work off a queue.
            boolean awaitsTurn = stall == null && queueSeenAt > now - patience && still < LONGEST_TURN.toMillis();
            if (offsets.readable > offsets.next && still >= patience && !awaitsTurn) {
                return "Intake has stalled on " + place() + ": records are waiting there, and none is being processed.";
            }
            long longest = isOfClaims() ? LONGEST_TRANSACTION.toMillis() : patience;
            if (offsets.written > offsets.readable && now - heldSince >= longest) {
                return "Intake has stalled on " + place()
                        + ": a producer has left a transaction open, and nothing after its start can be read.";
            }
            return null;
        }

        private String place() {
            return name.topic() + ", partition " + name.partition();
        }
    }
}
