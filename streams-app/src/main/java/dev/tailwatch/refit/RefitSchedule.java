package dev.tailwatch.refit;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.schema.stored.StoredChange;
import dev.tailwatch.schema.stored.StoredWatch;
import dev.tailwatch.wire.stored.StoredClaims;
import dev.tailwatch.wire.stored.StoredFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Whether one portfolio needs a refit, and how urgently. The part that must outlive a crash is a {@link StoredWatch}. */
final class RefitSchedule {
    private static final StoredFormat<StoredWatch> FORMAT =
            new StoredFormat<>(StoredWatch::new, StoredWatch::customEncode, StoredWatch::customDecode);
    private static final long QUIET_BEFORE_PLOTS_MILLIS = 2_000;
    private static final long PLOTS_EVERY_MILLIS = 30_000;
    private static final int REST_PER_COST = 4;

    /** Stands for the cost of a refit until one has been timed. */
    private static final Duration USUAL_COST = Duration.ofMillis(20);

    /** The refit that is under way, with what it took over. All of that is due again if it is never published. */
    private record Started(
            long inputsHash,
            boolean changed,
            long dueSince,
            List<ClaimChange> moves,
            boolean urgent,
            boolean plots,
            long at) {}

    final String portfolio;

    private final AlertHold hold = new AlertHold();
    private LargestChanges moves = new LargestChanges();
    private @Nullable Started started;

    private boolean changed;
    private boolean plotsDue;
    private boolean catchingUp;
    private long inputsHash;
    private long changedAt;
    private long claims;

    private long membersChangedAt;
    private long dueSince;
    private long refittedAt;
    private long plottedAt;
    private Duration cost = USUAL_COST;
    private double threshold;
    private double leastOfLargest;
    private double alarmingFrom;

    RefitSchedule(String portfolio) {
        this.portfolio = portfolio;
    }

    static RefitSchedule read(String portfolio, byte[] bytes, long now) {
        StoredWatch stored = FORMAT.read(bytes);
        RefitSchedule schedule = new RefitSchedule(portfolio);
        schedule.changed = stored.getChanged();
        schedule.plotsDue = stored.getPlotsOwed();
        schedule.catchingUp = stored.getCatchingUp();
        schedule.inputsHash = stored.getBasis();
        schedule.changedAt = stored.getChangedAt();
        schedule.claims = stored.getClaims();
        schedule.dueSince = now;
        stored.getMoves().forEach(move -> schedule.moves.add(StoredClaims.change(move)));
        if (schedule.catchingUp) {
            schedule.hold.resume(now);
        }
        return schedule;
    }

    /** As if the refit under way had not started, since a crash would lose it. */
    byte[] write() {
        List<StoredChange> stored =
                unpublishedMoves().list().stream().map(StoredClaims::store).toList();
        return FORMAT.write(
                new StoredWatch(isOutOfDate(), inputsHash, changedAt, claims, catchingUp, plotsDue, stored));
    }

    private LargestChanges unpublishedMoves() {
        if (started == null) {
            return moves;
        }
        LargestChanges all = new LargestChanges();
        started.moves.forEach(all::add);
        moves.list().forEach(all::add);
        return all;
    }

    /** Notes a change to a claim, and returns whether the schedule must be stored again. */
    boolean note(ClaimChange change, long now) {
        // A portfolio that a renaming has made has no earlier time to count its silence from.
        changedAt = change.fromFeed() || !hasHadClaims() ? now : changedAt;
        hold.changeSeen(now);
        boolean newDriver = moves.add(change) && change.size() > threshold;
        return markChanged(now) || newDriver;
    }

    /** Notes that a member of this group has a new report. */
    void noteMembers(long now) {
        membersChangedAt = now;
        markChanged(now);
    }

    /** False for a group, which has a schedule although no claim has come for it. */
    boolean hasHadClaims() {
        return changedAt != 0;
    }

    /** Makes a refit due if anything but the claims has changed since the last one started. */
    void checkInputs(long currentHash, long now) {
        if (currentHash != (started == null ? inputsHash : started.inputsHash)) {
            markChanged(now);
        }
    }

    private boolean markChanged(long now) {
        boolean first = !changed;
        dueSince = first ? now : dueSince;
        changed = true;
        return first;
    }

    /** Whether something has changed that no snapshot has seen. */
    boolean isChanged() {
        return changed;
    }

    /** Whether something has changed that no published assessment shows. */
    boolean isOutOfDate() {
        return changed || (started != null && started.changed);
    }

    /** Whether the last published refit held its alerts. */
    boolean isCatchingUp() {
        return catchingUp;
    }

    Duration cost() {
        return cost;
    }

    boolean isSlow() {
        return cost.compareTo(RefitPool.SLOW) > 0;
    }

    List<ClaimChange> moves() {
        return moves.list();
    }

    Instant changedAt() {
        return Instant.ofEpochMilli(changedAt);
    }

    /** A claim has entered or left the list of the largest. */
    boolean isUrgent(long now) {
        return changed && !hold.isInForce(now) && leastOfLargest > 0 && moves.largest() >= leastOfLargest;
    }

    Urgency urgency(long now) {
        if (!isUrgent(now)) {
            return Urgency.ROUTINE;
        }
        return moves.largest() >= alarmingFrom ? Urgency.ALARMING : Urgency.LARGE;
    }

    /** Higher goes first, and 0 is not due. It grows with the wait, so that no portfolio starves. */
    double priority(long now, RefitSettings settings) {
        if (started != null) {
            return 0;
        }
        long costMillis = cost.toMillis();
        double waited = Math.max(0, now - dueSince) + 100.0;
        if (isUrgent(now)) {
            return now - refittedAt >= costMillis ? waited * 1_000 * moves.largest() / leastOfLargest : 0;
        }
        if (now - refittedAt < Math.max(settings.refitInterval().toMillis(), REST_PER_COST * costMillis)) {
            return 0;
        }
        if (changed || hold.isOver(now, settings.maxHold())) {
            return waited * (moves.largest() > threshold ? 4 : 1);
        }
        return wantsPlots(now) ? waited / 1_000 : 0;
    }

    /** Diagnostics cost more than an assessment, so they wait for a pause or come twice a minute. */
    boolean wantsPlots(long now) {
        return (plotsDue || changed)
                && (now - Math.max(changedAt, membersChangedAt) >= QUIET_BEFORE_PLOTS_MILLIS
                        || now - plottedAt >= PLOTS_EVERY_MILLIS);
    }

    boolean arePlotsOverdue(long now) {
        return plotsDue && plottedAt > 0 && now - plottedAt >= 10 * PLOTS_EVERY_MILLIS;
    }

    /** Whether the last published refit found no claim. */
    boolean isEmpty() {
        return claims == 0;
    }

    boolean decideHold(long now, boolean behind, boolean empty, RefitSettings settings) {
        return hold.decide(now, claims, behind, empty, settings.maxHold());
    }

    /** Whether alerts are held, or would be by a refit now. */
    boolean mayBeLoading(long now) {
        return hold.isHolding() || hold.looksLikeLoad(now, claims);
    }

    void stalled(long now) {
        hold.stalled(now);
    }

    /** A snapshot has been taken. Changes from here on are for the next refit. */
    void start(long currentHash, boolean plots, long now) {
        started = new Started(currentHash, changed, dueSince, moves.list(), isUrgent(now), plots, now);
        changed = false;
        dueSince = now;
        moves = new LargestChanges();
    }

    /** The refit under way will not be published. */
    void abandon(long now) {
        moves = unpublishedMoves();
        markChanged(now);
        dueSince = Objects.requireNonNull(started).dueSince;
        started = null;
    }

    /** The refit under way is published. Returns whether it is notable enough for a point in the history. */
    boolean finish(Assessment assessment, double watchedFrom, Duration took, long now) {
        Started refit = Objects.requireNonNull(started);
        boolean notable =
                refit.plots || refit.urgent || refit.inputsHash != inputsHash || catchingUp != hold.isHolding();
        List<Assessment.LargeClaim> largest = assessment.largest();
        leastOfLargest = largest.size() < Study.LARGEST
                ? 0
                : Math.min(watchedFrom, largest.get(Study.LARGEST - 1).amount());
        alarmingFrom =
                largest.isEmpty() ? 0 : Math.min(watchedFrom, largest.get(0).amount());
        threshold = Objects.requireNonNullElse(assessment.threshold(), 0.0);
        claims = assessment.storedClaims();
        plotsDue = !refit.plots && (plotsDue || refit.changed);
        if (refit.plots || plottedAt == 0) {
            plottedAt = now;
        } else if (refit.urgent) {
            // After a claim among the largest the old plots would contradict the figures, so they fall due at once.
            plottedAt = Math.min(plottedAt, now - PLOTS_EVERY_MILLIS);
        }
        catchingUp = hold.isHolding();
        inputsHash = refit.inputsHash;
        refittedAt = refit.at;
        cost = took;
        started = null;
        return notable;
    }
}
