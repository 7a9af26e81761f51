package dev.tailwatch.refit;

import dev.tailwatch.claim.ClaimChange;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind of work on one portfolio, with the changes that its published result has yet to show. One run is under way at most. */
final class Job {
    enum Kind {
        REFIT,
        /** Judges the rules on treaties' actual claims. They need no fit, and so wait for no refit. */
        TREATY_CHECK
    }

    private static final int REST_PER_COST = 4;

    /** What the run under way took over. All of that is due again if it is never published. */
    private record Taken(long dueSince, List<ClaimChange> moves) {}

    final Kind kind;

    private LargestChanges moves = new LargestChanges();
    private @Nullable Taken taken;
    private long dueSince;
    private long startedAt;

    /** A guess until a run has been timed. */
    private Duration cost = Duration.ofMillis(20);

    Job(Kind kind) {
        this.kind = kind;
    }

    /** Returns whether the change is among the largest that wait. */
    boolean add(ClaimChange change) {
        return moves.add(change);
    }

    void markChanged(long now) {
        dueSince = isChanged() ? dueSince : now;
    }

    /** Whether something has changed that no snapshot has seen. */
    boolean isChanged() {
        return dueSince != 0;
    }

    /** When the oldest change came that no published result shows, or 0 if there is none. */
    long outOfDateSince() {
        return taken != null && taken.dueSince != 0 ? taken.dueSince : dueSince;
    }

    boolean isRunning() {
        return taken != null;
    }

    long startedAt() {
        return startedAt;
    }

    Duration cost() {
        return cost;
    }

    boolean isSlow() {
        return cost.compareTo(RefitPool.SLOW) > 0;
    }

    double largestChange() {
        return moves.largest();
    }

    /** Even large claims cannot keep a thread at one portfolio all the time. */
    boolean hasRested(long now, boolean urgent, long intervalMillis) {
        long rest = urgent ? cost.toMillis() : Math.max(intervalMillis, REST_PER_COST * cost.toMillis());
        return now - startedAt >= rest;
    }

    /** The largest changes that no published result shows. */
    List<ClaimChange> unpublishedMoves() {
        LargestChanges all = new LargestChanges();
        if (taken != null) {
            taken.moves.forEach(all::add);
        }
        moves.list().forEach(all::add);
        return all.list();
    }

    /** A snapshot has been taken. Changes from here on are for the next run. */
    void start(long now) {
        taken = new Taken(dueSince, moves.list());
        moves = new LargestChanges();
        dueSince = 0;
        startedAt = now;
    }

    /** The run under way will not be published. */
    void abandon(long now) {
        List<ClaimChange> all = unpublishedMoves();
        moves = new LargestChanges();
        all.forEach(moves::add);
        dueSince = outOfDateSince();
        markChanged(now);
        taken = null;
    }

    void finish(Duration took) {
        cost = took;
        taken = null;
    }
}
