package dev.tailwatch.refit;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.Failure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.book.BookSnapshot;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.settings.PortfolioSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that one run of a job reads, fixed on the stream thread as its snapshot is taken.
 *
 * @param members the reports of a group's members
 * @param moves see {@link Refit}, as for {@code catchingUp} and {@code changedAt}
 * @param plots whether the diagnostics are wanted too
 * @param earlierFailures those from outside a refit, which the assessment is to own up to
 */
record RefitOrder<V>(
        Job.Kind kind,
        BookSnapshot book,
        PortfolioSettings settings,
        SharedInputs inputs,
        Map<String, Member> members,
        List<ClaimChange> moves,
        boolean catchingUp,
        Instant changedAt,
        boolean plots,
        List<Failure> earlierFailures,
        Function<Refit, V> rules) {

    /** What a run found. A check of treaties has no figures, and a run that failed as a whole has nothing. {@code cost} leaves out the diagnostics. */
    record Outcome<V>(
            @Nullable Assessment assessment,
            @Nullable V verdicts,
            @Nullable Map<String, Object> diagnostics,
            Optional<Experience> experience,
            List<Failure> failures,
            Duration cost) {}

    /** Runs on the pool, and changes nothing. */
    Outcome<V> compute() {
        long started = System.nanoTime();
        try (book;
                Study study = settings.group() == null
                        ? new Study(book, settings, inputs.peers(), inputs.today())
                        : Study.ofGroup(book, settings, members, inputs.today())) {
            if (kind == Job.Kind.TREATY_CHECK) {
                V verdicts = judge(study, Refit.Scope.TREATY_RULES);
                return new Outcome<>(null, verdicts, null, Optional.empty(), study.failures(), since(started));
            }
            if (!earlierFailures.isEmpty()) {
                study.raiseFailed(earlierFailures);
            }
            // The figures come first and the assessment last, so that the rules and the doubts know of every failure.
            Assessment unused = study.assessment();
            Duration beforePlots = since(started);
            Map<String, Object> diagnostics = plots ? study.diagnostics() : null;
            long plotted = System.nanoTime();
            V verdicts = judge(study, Refit.Scope.OTHER_RULES);
            Optional<Experience> experience = study.experience(catchingUp);
            return new Outcome<>(
                    study.assessment(),
                    verdicts,
                    diagnostics,
                    experience,
                    study.failures(),
                    beforePlots.plus(since(plotted)));
        }
    }

    private V judge(Study study, Refit.Scope scope) {
        return rules.apply(new Refit(study, moves, catchingUp, changedAt, scope));
    }

    /** Stands for the outcome of a run that threw. */
    Outcome<V> failed(Throwable cause, Duration cost) {
        String what = kind == Job.Kind.REFIT ? "the refit" : "the check of treaties";
        return new Outcome<>(null, null, null, Optional.empty(), List.of(new Failure(what, cause)), cost);
    }

    private static Duration since(long nanos) {
        return Duration.ofNanos(System.nanoTime() - nanos);
    }
}
