package dev.tailwatch.refit;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.book.BookSnapshot;
import dev.tailwatch.book.BookStore;
import dev.tailwatch.book.SnapshotExpiredException;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.Names;
import dev.tailwatch.settings.PortfolioSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/**
 * Decides which jobs of one task to run, gives their snapshots to the pool, and hands the outcomes to the
 * {@link Publisher}. All of it runs on the stream thread.
 *
 * <p>A job that a large claim waits for is urgent, and starts at once. The others start in order of their wait, while the
 * allowance lasts. A job has one run under way at most, so an older result never follows a newer. A scheduler ends with
 * its task, and so do its runs.
 */
final class Scheduler<V> {
    private static final long REBUILD_STEP_NANOS = 50_000_000;

    /** So long between two ticks means that the process, or this thread, stood still. */
    private static final long STALL_MILLIS = 1_500;

    private record Due(RefitSchedule schedule, Job job, boolean urgent, long since) {}

    private record Running<V>(
            RefitSchedule schedule,
            Job job,
            boolean urgent,
            RefitOrder<V> order,
            RefitPool.Work<RefitOrder.Outcome<V>> work) {}

    private final RefitContext shared;
    private final BookStore books;
    private final Schedules schedules;
    private final TaskGroups groups;
    private final Publisher<V> publisher;
    private final Function<String, Function<Refit, V>> rules;
    private final Runnable commitSoon;
    private final RefitAllowance.Account account;
    private final SlowRefitLog log;
    private final Map<Job, Running<V>> running = new LinkedHashMap<>();
    private SharedInputs inputs = SharedInputs.UNKNOWN;
    private long tickedAt;
    private boolean hasLargeClaim;

    Scheduler(
            RefitContext shared,
            BookStore books,
            Schedules schedules,
            TaskGroups groups,
            Publisher<V> publisher,
            Function<String, Function<Refit, V>> rules,
            Runnable commitSoon) {
        this.shared = shared;
        this.books = books;
        this.schedules = schedules;
        this.groups = groups;
        this.publisher = publisher;
        this.rules = rules;
        this.commitSoon = commitSoon;
        account = shared.allowance().new Account();
        log = new SlowRefitLog(shared.warnAfter());
    }

    void note(String portfolio, ClaimChange change, long now) {
        shared.allowance().changeSeen(now);
        RefitSchedule schedule = schedules.of(portfolio);
        if (schedule.note(change, now)) {
            schedules.save(schedule);
            publisher.due(schedule, now);
        }
        hasLargeClaim |= shared.large().includes(portfolio, change.size());
        // Committed with the change, so that no lag and nothing pending together mean up to date.
        if (publisher.showsNothingPending()) {
            publishTally(now);
        }
    }

    /** Publishes what has finished, and starts what is due. */
    void tick(long now) {
        if (now - tickedAt > STALL_MILLIS) {
            schedules.all().forEach(schedule -> schedule.stalled(now));
        }
        tickedAt = now;
        hasLargeClaim = false;
        collect(now);
        noticeOtherChanges(now);
        shared.pool().makeRoom();
        boolean behind = shared.behind().getAsBoolean();
        List<Due> refits = due(Job.Kind.REFIT, behind, now);
        account.earn(now, behind, !refits.isEmpty());
        start(refits, behind, now);
        // Second, because a refit that starts asks for a check.
        start(due(Job.Kind.TREATY_CHECK, behind, now), behind, now);
        collect(now);
        schedules.all().forEach(schedule -> publisher.due(schedule, now));
        publishTally(now);
    }

    /** Publishes what has finished, and does not leave a large claim waiting for the next tick. */
    void betweenTicks(long now) {
        if (hasLargeClaim && !shared.behind().getAsBoolean()) {
            tick(now);
        } else {
            collect(now);
        }
    }

    /** Makes refits due for what is no change of a claim. */
    private void noticeOtherChanges(long now) {
        if (inputs.equals(SharedInputs.UNKNOWN)) {
            retireFormerGroups(now);
        }
        groups.refresh(group -> schedules.of(group).noteMembers(now));
        inputs.changed(shared, now).ifPresent(current -> {
            inputs = current;
            for (RefitSchedule schedule : schedules.all()) {
                schedule.checkInputs(current.hashFor(shared.settings().of(schedule.portfolio)), now);
            }
        });
        for (String portfolio : shared.failures().portfoliosWithUnpublished()) {
            schedules.ifPresent(portfolio, schedule -> schedule.noteFailure(now));
        }
    }

    /** Urgent jobs first, then the longest wait. */
    private List<Due> due(Job.Kind kind, boolean behind, long now) {
        List<Due> queue = new ArrayList<>();
        for (RefitSchedule schedule : schedules.all()) {
            Job job = schedule.job(kind);
            if (job == null) {
                continue;
            }
            boolean urgent = !behind && schedule.isUrgent(job, shared.large(), now);
            Running<V> run = urgent ? running.get(job) : null;
            // A large claim does not wait in the routine queue behind its own portfolio's older snapshot.
            if (run != null && !run.urgent && !run.work.hasStarted()) {
                drop(run, now);
            }
            long since = schedule.waitingSince(job, urgent, behind, shared.pace(), now);
            if (since != RefitSchedule.NOT_DUE) {
                queue.add(new Due(schedule, job, urgent, since));
            }
        }
        queue.sort(Comparator.comparing((Due due) -> !due.urgent).thenComparingLong(Due::since));
        return queue;
    }

    private void start(List<Due> queue, boolean behind, long now) {
        long rebuildUntil = System.nanoTime() + REBUILD_STEP_NANOS;
        long changed = queue.stream().filter(due -> due.job.isChanged()).count();
        for (Due due : queue) {
            boolean allowed = due.urgent || account.hasTimeLeft() || due.schedule.cannotWait(due.job, behind, now);
            if (!allowed || !shared.pool().lane(due.urgent).hasRoom(due.job.isSlow())) {
                continue;
            }
            changed -= due.job.isChanged() ? 1 : 0;
            long started = System.nanoTime();
            BookSnapshot book = books.snapshot(due.schedule.portfolio, () -> System.nanoTime() < rebuildUntil);
            account.spend(Duration.ofNanos(System.nanoTime() - started));
            if (book == null) {
                return;
            }
            RefitOrder<V> order = order(due, book, behind, changed > 0, now);
            // Paid in advance, and settled when it ends.
            account.spend(due.job.cost());
            RefitPool.Work<RefitOrder.Outcome<V>> work =
                    shared.pool().lane(due.urgent).submit(due.job.isSlow(), order::compute);
            running.put(due.job, new Running<>(due.schedule, due.job, due.urgent, order, work));
        }
    }

    private RefitOrder<V> order(Due due, BookSnapshot book, boolean behind, boolean othersWait, long now) {
        RefitSchedule schedule = due.schedule;
        String portfolio = schedule.portfolio;
        PortfolioSettings settings = shared.settings().of(portfolio);
        Map<String, Member> members = groups.membersOf(portfolio);
        List<ClaimChange> moves = due.job.unpublishedMoves();
        boolean plots = false;
        if (due.job.kind == Job.Kind.REFIT) {
            plots = schedule.takesPlots(due.urgent, behind, othersWait, now);
            boolean loading = behind || members.values().stream().anyMatch(Member::catchingUp);
            boolean empty = book.isEmpty() && !isGroup(portfolio);
            schedule.decideHold(now, loading, empty, shared.pace());
            boolean watchesTreaties = !empty && settings.rules().stream().anyMatch(Refit.Scope.TREATY_RULES::includes);
            schedule.startRefit(inputs.hashFor(settings), watchesTreaties, now);
        } else {
            schedule.startCheck(due.job, now);
        }
        return new RefitOrder<>(
                due.job.kind,
                book,
                settings,
                inputs,
                members,
                moves,
                schedule.isHolding(),
                schedule.changedAt(),
                plots,
                shared.failures().unpublished(portfolio),
                rules.apply(portfolio));
    }

    private void collect(long now) {
        for (Running<V> run : List.copyOf(running.values())) {
            String portfolio = run.schedule.portfolio;
            if (!running.containsKey(run.job)) {
                // Its portfolio has just been removed.
                continue;
            }
            log.ran(portfolio, run.work.time(), now);
            if (!run.order
                            .settings()
                            .json()
                            .equals(shared.settings().of(portfolio).json())
                    || !run.job.equals(run.schedule.job(run.job.kind))) {
                // Nobody is paged under a rule that has been changed since, or for claims that have all gone.
                drop(run, now);
            } else if (run.work.result().isDone()) {
                finish(run, now);
            }
        }
    }

    private void finish(Running<V> run, long now) {
        RefitSchedule schedule = run.schedule;
        long started = System.nanoTime();
        account.spend(run.work.time().minus(run.job.cost()));
        RefitOrder.Outcome<V> outcome;
        try {
            outcome = run.work.result().join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof SnapshotExpiredException) {
                log.expired(schedule.portfolio, now);
                drop(run, now);
                return;
            }
            outcome = run.order.failed(requireNonNull(e.getCause()), run.work.time());
        }
        running.remove(run.job);
        run.job.finish(outcome.cost());
        if (run.job.kind == Job.Kind.REFIT) {
            publishRefit(run, outcome, now);
        } else {
            shared.failures().hold(schedule.portfolio, outcome.failures());
        }
        publisher.judged(schedule.portfolio, outcome.verdicts(), schedule.changedAt(), now);
        schedules.save(schedule);
        publisher.due(schedule, now);
        if (schedule.isEmpty() && !schedule.isOutOfDate() && !isGroup(schedule.portfolio)) {
            emptied(schedule, now);
        }
        if (run.urgent) {
            commitSoon.run();
        }
        account.spend(Duration.ofNanos(System.nanoTime() - started));
    }

    private void publishRefit(Running<V> run, RefitOrder.Outcome<V> outcome, long now) {
        RefitOrder<V> order = run.order;
        shared.refitTimer().record(outcome.cost());
        shared.failures().published(run.schedule.portfolio, order.earlierFailures(), outcome.failures());
        boolean failed =
                !order.earlierFailures().isEmpty() || !outcome.failures().isEmpty();
        boolean notable = run.schedule.finishRefit(outcome.assessment(), failed, run.urgent, order.plots(), now);
        publisher.figures(order, outcome, notable, now);
    }

    /** An empty portfolio stays listed, unless no claim can have its name again or the task lists too many. */
    private void emptied(RefitSchedule schedule, long now) {
        String name = schedule.portfolio;
        shared.portfolios().remove(name);
        boolean unwanted = !Names.normal(name).equals(name) || schedules.all().size() > ClaimLimits.MAX_PORTFOLIOS;
        if (unwanted && !schedule.isCatchingUp()) {
            removeIfEmpty(name, now);
        }
    }

    private boolean isGroup(String name) {
        return shared.settings().of(name).group() != null;
    }

    void removeIfEmpty(String portfolio, long now) {
        long until = System.nanoTime() + REBUILD_STEP_NANOS;
        try (BookSnapshot book = books.snapshot(portfolio, () -> System.nanoTime() < until)) {
            if (book == null || !book.isEmpty() || isGroup(portfolio)) {
                return;
            }
        }
        List.copyOf(running.values()).stream()
                .filter(run -> run.schedule.portfolio.equals(portfolio))
                .forEach(run -> drop(run, now));
        schedules.remove(portfolio);
        shared.portfolios().remove(portfolio);
        shared.failures().forget(portfolio);
        publisher.remove(portfolio, RefitNews.Gone.PORTFOLIO, now);
    }

    private void drop(Running<V> run, long now) {
        running.remove(run.job);
        run.work.result().cancel(false);
        run.order.book().close();
        run.schedule.abandon(run.job, now);
    }

    /** Tells the rules of the claims that slow portfolios have had, so that a late refit is not taken for silence. */
    void reportSlowPortfolios(long now) {
        for (RefitSchedule schedule : schedules.all()) {
            Job refit = schedule.refit;
            if (schedule.isOutOfDate() && (refit.isSlow() || refit.isRunning() || schedule.isFailing())) {
                publisher.judged(schedule.portfolio, null, schedule.changedAt(), now);
            }
        }
    }

    /** A group that has left the settings file must not live on as an empty portfolio. */
    private void retireFormerGroups(long now) {
        for (RefitSchedule schedule : List.copyOf(schedules.all())) {
            if (!schedule.hasHadClaims() && !groups.contains(schedule.portfolio)) {
                schedules.remove(schedule.portfolio);
                publisher.remove(schedule.portfolio, RefitNews.Gone.GROUP, now);
            }
        }
    }

    private void publishTally(long now) {
        publisher.tally(schedules.count(RefitSchedule::isOutOfDate), schedules.count(RefitSchedule::isCatchingUp), now);
    }

    void close() {
        account.setHasWork(false);
        running.values().forEach(run -> run.work.result().cancel(false));
        running.clear();
    }
}
