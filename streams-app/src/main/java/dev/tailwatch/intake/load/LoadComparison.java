package dev.tailwatch.intake.load;

import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Tallies;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.kafka.TopicFollower;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.GroupState;
import org.jspecify.annotations.Nullable;

/** Compares the monitor's counts before and after a load, so that no file replaces another in silence. */
public final class LoadComparison implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 5;
    private static final Duration LOOK_EVERY = Duration.ofMillis(25);
    /** Longer than a task takes to publish its tally, so that another sender's events are not taken for ours. */
    private static final Duration SETTLE = Duration.ofMillis(400);

    private final Supplier<Tally> counts;
    private final @Nullable Tally before;
    private final Runnable onClose;

    private LoadComparison(Supplier<Tally> counts, @Nullable Tally before, Runnable onClose) {
        this.counts = counts;
        this.before = before;
        this.onClose = onClose;
    }

    /** For when no monitor can be seen. It never waits. */
    public static LoadComparison blind() {
        return new LoadComparison(() -> Tally.NONE, null, () -> {});
    }

    /** Watches counts that someone else keeps up to date. Needs no closing. */
    public static LoadComparison of(Supplier<Tally> counts) {
        return new LoadComparison(counts, counts.get(), () -> {});
    }

    /** For a command that runs no monitor. Watches the status topic, if a monitor is running and the topic can be read promptly. */
    public static LoadComparison of(Cluster cluster) {
        Tallies tallies = new Tallies(cluster);
        TopicFollower follower = null;
        try {
            if (hasMonitor(cluster)) {
                follower = new TopicFollower(cluster, Set.of(Topic.STATUS), tallies::take, failure -> {});
                follower.caughtUp().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
                return new LoadComparison(tallies::total, tallies.total(), follower::close);
            }
        } catch (ExecutionException | TimeoutException | InterruptedException unseen) {
            // A sender may have the right to write claims and no other.
            if (follower != null) {
                follower.close();
            }
            if (unseen instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
        }
        return blind();
    }

    private static boolean hasMonitor(Cluster cluster)
            throws ExecutionException, InterruptedException, TimeoutException {
        Admin admin = cluster.admin();
        try {
            return admin.listGroups().valid().get(PATIENCE_SECONDS, TimeUnit.SECONDS).stream()
                    .anyMatch(group -> group.groupId().equals(cluster.applicationId())
                            && group.groupState()
                                    .filter(Set.of(GroupState.EMPTY, GroupState.DEAD)::contains)
                                    .isEmpty());
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Waits a few seconds at most for the monitor to take in as many events as were sent. */
    public LoadEffect await(long sent) {
        if (before == null || sent == 0) {
            return new LoadEffect(sent, null);
        }
        long start = System.nanoTime();
        while (counts.get().events() - before.events() < sent
                && System.nanoTime() - start < TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
            LockSupport.parkNanos(LOOK_EVERY.toNanos());
        }
        LockSupport.parkNanos(SETTLE.toNanos());
        Tally after = counts.get();
        return new LoadEffect(
                sent,
                new Tally(
                        after.applied() - before.applied(),
                        after.ignored() - before.ignored(),
                        after.rejected() - before.rejected(),
                        after.revised() - before.revised(),
                        after.moved() - before.moved(),
                        0,
                        0));
    }

    @Override
    public void close() {
        onClose.run();
    }
}
