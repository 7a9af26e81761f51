package dev.tailwatch.refit;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.schema.stored.StoredChange;
import dev.tailwatch.schema.stored.StoredWatch;
import dev.tailwatch.wire.stored.StoredClaims;
import dev.tailwatch.wire.stored.StoredFormat;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which of one portfolio's jobs are due, and since when. The part that must outlive a crash is a {@link StoredWatch}. */
final class RefitSchedule {
    static final long NOT_DUE = Long.MAX_VALUE;

    private static final StoredFormat<StoredWatch> FORMAT =
            new StoredFormat<>(StoredWatch::new, StoredWatch::customEncode, StoredWatch::customDecode);
    private static final long QUIET_BEFORE_PLOTS_MILLIS = 2_000;
    private static final long PLOTS_EVERY_MILLIS = 30_000;
    private static final long LATE_MILLIS = 30_000;
    private static final long FIRST_BACK_OFF_MILLIS = 2_000;
    private static final long LONGEST_BACK_OFF_MILLIS = 60_000;

    final String portfolio;
    final Job refit = new Job(Job.Kind.REFIT);

    private final AlertHold hold = new AlertHold();
    private @Nullable Job treatyCheck;
    private boolean checkAsked;

    private boolean plotsDue;
    private boolean catchingUp;
    private long inputsHash;
    private long changedAt;
    private long claims;

    private long startedInputsHash;
    private boolean startedChanged;
    private long membersChangedAt;
    private long plottedAt;
    private double threshold;
    private boolean failing;
    private long backOffMillis;

    /** What the status topic has for {@link #outOfDateSince}. */
    private long announced;

    RefitSchedule(String portfolio) {
        this.portfolio = portfolio;
    }

    static RefitSchedule read(String portfolio, byte[] bytes, long now) {
        StoredWatch stored = FORMAT.read(bytes);
        RefitSchedule schedule = new RefitSchedule(portfolio);
        schedule.plotsDue = stored.getPlotsOwed();
        schedule.catchingUp = stored.getCatchingUp();
        schedule.inputsHash = stored.getBasis();
        schedule.changedAt = stored.getChangedAt();
        schedule.claims = stored.getClaims();
        stored.getMoves().forEach(move -> schedule.refit.add(StoredClaims.change(move)));
        if (stored.getChanged()) {
            schedule.refit.markChanged(now);
            // The topic has the true time, which a restart must not put off.
            schedule.announced = now;
        }
        if (schedule.catchingUp) {
            schedule.hold.resume(now);
        }
        return schedule;
    }

    /** A crash loses the runs under way, so it leaves a refit due, as does a failure. That refit asks for a check. */
    byte[] write() {
        Job older = treatyCheck != null && refit.outOfDateSince() == 0 ? treatyCheck : refit;
        List<StoredChange> moves =
                older.unpublishedMoves().stream().map(StoredClaims::store).toList();
        return FORMAT.write(
                new StoredWatch(isOutOfDate() || failing, inputsHash, changedAt, claims, catchingUp, plotsDue, moves));
    }

    /** Notes a change to a claim, and returns whether the schedule must be stored again. */
    boolean note(ClaimChange change, long now) {
        // A portfolio that a renaming has made has no earlier time to count its silence from.
        changedAt = change.fromFeed() || !hasHadClaims() ? now : changedAt;
        hold.changeSeen(now);
        boolean first = !refit.isChanged();
        refit.markChanged(now);
        if (treatyCheck != null) {
            treatyCheck.add(change);
            treatyCheck.markChanged(now);
        }
        boolean newDriver = refit.add(change) && change.size() > threshold;
        return first || newDriver;
    }

    /** Notes that a member of this group has a new report. */
    void noteMembers(long now) {
        membersChangedAt = now;
        refit.markChanged(now);
    }

    /** Something has failed outside a refit. One that is failing already is tried again in any case. */
    void noteFailure(long now) {
        if (!failing) {
            refit.markChanged(now);
        }
    }

    /** False for a group, which has a schedule although no claim has come for it. */
    boolean hasHadClaims() {
        return changedAt != 0;
    }

    /** Makes a refit due if anything but the claims has changed since the last one started. That may be the cure of a failure. */
    void checkInputs(long currentHash, long now) {
        if (currentHash != (refit.isRunning() ? startedInputsHash : inputsHash)) {
            refit.markChanged(now);
            backOffMillis = 0;
        }
    }

    /** Null for a check, unless a rule watches a treaty and a refit has started in this task. */
    @Nullable
    Job job(Job.Kind kind) {
        return kind == Job.Kind.REFIT ? refit : treatyCheck;
    }

    /** When the oldest change came that the published results do not show, or 0 if there is none. */
    long outOfDateSince() {
        long refitSince = refit.outOfDateSince();
        long checkSince = treatyCheck == null ? 0 : treatyCheck.outOfDateSince();
        return refitSince == 0 || checkSince == 0 ? refitSince + checkSince : Math.min(refitSince, checkSince);
    }

    boolean isOutOfDate() {
        return outOfDateSince() != 0;
    }

    /** Returns whether the status topic has yet to be told this. */
    boolean announce(long since) {
        boolean news = since != announced;
        announced = since;
        return news;
    }

    /** Whether the last published refit held its alerts. */
    boolean isCatchingUp() {
        return catchingUp;
    }

    Instant changedAt() {
        return Instant.ofEpochMilli(changedAt);
    }

    /** Whether a large claim waits for the job. In a load every claim may seem large. */
    boolean isUrgent(Job job, LargeClaims large, long now) {
        return job.isChanged() && !hold.isInForce(now) && large.includes(portfolio, job.largestChange());
    }

    /** The job's place in the queue, as the time from which it has waited, or {@link #NOT_DUE}. */
    long waitingSince(Job job, boolean urgent, boolean behind, RefitSettings pace, long now) {
        if (job.isRunning()) {
            return NOT_DUE;
        }
        long interval = pace.refitInterval().toMillis();
        if (job.kind == Job.Kind.TREATY_CHECK) {
            // Only a refit decides on a hold, so a check that may meet a load waits to be asked for by one.
            boolean loading = behind || hold.isHolding() || hold.looksLikeLoad(now, claims);
            return job.isChanged() && (checkAsked || (job.hasRested(now, urgent, interval) && !loading))
                    ? job.outOfDateSince()
                    : NOT_DUE;
        }
        if (!job.hasRested(now, urgent, Math.max(interval, backOffMillis))) {
            return NOT_DUE;
        }
        if (job.isChanged()) {
            return job.outOfDateSince();
        }
        if (failing || hold.isOver(now, pace.maxHold())) {
            return job.startedAt();
        }
        return !behind && wantsPlots(now) ? job.startedAt() + PLOTS_EVERY_MILLIS : NOT_DUE;
    }

    /** Whether a routine job goes ahead without the allowance: one that is late, or a check whose refit was allowed. */
    boolean cannotWait(Job job, boolean behind, long now) {
        return (job.kind == Job.Kind.TREATY_CHECK && checkAsked)
                || (!behind && job.isChanged() && now - job.outOfDateSince() >= LATE_MILLIS);
    }

    /** Diagnostics cost more than an assessment, so they wait for a pause or come twice a minute. */
    private boolean wantsPlots(long now) {
        return (plotsDue || refit.isChanged())
                && (now - Math.max(changedAt, membersChangedAt) >= QUIET_BEFORE_PLOTS_MILLIS
                        || now - plottedAt >= PLOTS_EVERY_MILLIS);
    }

    /** Whether the refit that starts now draws the plots. After a failure it must, or a plot that still fails would go unseen. */
    boolean takesPlots(boolean urgent, boolean behind, boolean othersWait, long now) {
        boolean convenient = !behind && !(othersWait && refit.isChanged()) && wantsPlots(now);
        boolean overdue = plotsDue && plottedAt > 0 && now - plottedAt >= 10 * PLOTS_EVERY_MILLIS;
        return failing || (!urgent && (convenient || overdue));
    }

    /** Whether the last published refit found no claim. */
    boolean isEmpty() {
        return claims == 0;
    }

    /** Whether the last published refit had the doubt {@code failed}. */
    boolean isFailing() {
        return failing;
    }

    void decideHold(long now, boolean behind, boolean empty, RefitSettings settings) {
        hold.decide(now, claims, behind, empty, settings.maxHold());
    }

    /** What the latest refit to start has decided. */
    boolean isHolding() {
        return hold.isHolding();
    }

    void stalled(long now) {
        hold.stalled(now);
    }

    /** A refit may start because the settings or the day have changed, or a hold has ended, so it asks for a check too. */
    void startRefit(long currentHash, boolean watchesTreaties, long now) {
        checkAsked = watchesTreaties;
        if (!watchesTreaties) {
            treatyCheck = null;
        } else {
            if (treatyCheck == null) {
                treatyCheck = new Job(Job.Kind.TREATY_CHECK);
                refit.unpublishedMoves().forEach(treatyCheck::add);
            }
            treatyCheck.markChanged(now);
        }
        startedInputsHash = currentHash;
        startedChanged = refit.isChanged();
        refit.start(now);
    }

    void startCheck(Job check, long now) {
        checkAsked = false;
        check.start(now);
    }

    /** The run under way will not be published. */
    void abandon(Job job, long now) {
        job.abandon(now);
        checkAsked |= job.equals(treatyCheck);
    }

    /** The refit under way is published. Returns whether it is notable enough for a point in the history. */
    boolean finishRefit(@Nullable Assessment assessment, boolean failed, boolean urgent, boolean plots, long now) {
        boolean notable = plots || urgent || startedInputsHash != inputsHash || catchingUp != hold.isHolding();
        if (assessment == null) {
            // How many claims there are is not known, but the portfolio must not be taken for empty.
            claims = Math.max(1, claims);
        } else {
            threshold = Objects.requireNonNullElse(assessment.threshold(), 0.0);
            claims = assessment.storedClaims();
        }
        plotsDue = !plots && (plotsDue || startedChanged);
        if (plots || plottedAt == 0) {
            plottedAt = now;
        } else if (urgent) {
            // After a claim among the largest the old plots would contradict the figures, so they fall due at once.
            plottedAt = Math.min(plottedAt, now - PLOTS_EVERY_MILLIS);
        }
        failing = failed;
        backOffMillis =
                failed ? Math.min(LONGEST_BACK_OFF_MILLIS, Math.max(FIRST_BACK_OFF_MILLIS, 2 * backOffMillis)) : 0;
        catchingUp = hold.isHolding();
        inputsHash = startedInputsHash;
        return notable;
    }
}
