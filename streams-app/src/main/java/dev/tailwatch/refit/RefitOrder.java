package dev.tailwatch.refit;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Experience;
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
 * All that one refit reads, fixed on the stream thread as its snapshot is taken.
 *
 * @param members the reports of a group's members
 * @param moves see {@link Refit}, as for {@code catchingUp} and {@code changedAt}
 * @param plots whether the diagnostics are wanted too
 */
record RefitOrder<V>(
        BookSnapshot book,
        PortfolioSettings settings,
        Surroundings surroundings,
        Map<String, Member> members,
        List<ClaimChange> moves,
        boolean catchingUp,
        Instant changedAt,
        boolean plots,
        Function<Refit, V> rules) {

    /** What a refit found. {@code cost} leaves out the diagnostics. */
    record Outcome<V>(
            Assessment assessment,
            V verdicts,
            @Nullable Map<String, Object> diagnostics,
            Optional<Experience> experience,
            Duration cost) {}

    /** Runs on the pool, and changes nothing. */
    Outcome<V> compute() {
        long started = System.nanoTime();
        try (book;
                Study study = settings.group() == null
                        ? new Study(book, settings, surroundings.peers(), surroundings.today())
                        : Study.ofGroup(book, settings, members, surroundings.today())) {

            Assessment assessment = study.assessment();
            V verdicts = rules.apply(new Refit(study, moves, catchingUp, changedAt, Refit.Scope.OTHER_RULES));
            Optional<Experience> experience = study.experience(catchingUp);
            Duration cost = Duration.ofNanos(System.nanoTime() - started);
            return new Outcome<>(assessment, verdicts, plots ? study.diagnostics() : null, experience, cost);
        }
    }
}
