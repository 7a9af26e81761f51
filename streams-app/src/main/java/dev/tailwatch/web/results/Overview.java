package dev.tailwatch.web.results;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Text;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.report.Headline;
import dev.tailwatch.report.Standing;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.GroupSettings;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Rule;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A short row for each portfolio. An assessment is parsed only when someone looks, and once. */
public final class Overview {

    /** {@code stale} means that the figures are not current, for the reason in {@code cause}. */
    public record Row(
            String portfolio,
            Standing.State state,
            @Nullable String cause,
            boolean stale,
            int openAlerts,
            boolean catchingUp,
            Instant assessedAt,
            @Nullable LocalDate asOf,
            long claims,
            double total,
            @Nullable String currency,
            Headline annualVar,
            Headline ruin,
            List<Float> sparkline,
            List<Assessment.Doubt> doubts,
            List<String> members) {}

    /** What a row takes from one assessment under one list of rules. */
    private record Figures(
            Standing.Findings findings,
            List<Assessment.Doubt> doubts,
            List<String> members,
            @Nullable LocalDate asOf,
            long claims,
            double total,
            @Nullable String currency,
            Headline annualVar,
            Headline ruin) {

        static Figures of(Assessment assessment, List<Rule> rules) {
            return new Figures(
                    Standing.Findings.of(assessment, rules),
                    assessment.doubts(),
                    assessment.members(),
                    assessment.asOf(),
                    assessment.claims(),
                    assessment.total(),
                    assessment.currency(),
                    Headline.annualVar(assessment, rules),
                    Headline.watchedRuin(assessment, rules));
        }
    }

    private final Results results;
    private final LiveSettings settings;
    private final Supplier<Health> health;

    /** Why each stale portfolio was so, when someone last looked. */
    private final Map<String, String> staleWhenSeen = new ConcurrentHashMap<>();

    /** Weak, so that an entry goes when its assessment is replaced. */
    private final Map<PackedAssessment, Figures> parsed = Collections.synchronizedMap(new WeakHashMap<>());

    public Overview(Results results, LiveSettings settings, Supplier<Health> health) {
        this.results = results;
        this.settings = settings;
        this.health = health;
    }

    /** Worst first, then by name. Null selects every portfolio. */
    public List<Row> rows(@Nullable String portfolio) {
        return results.assessments(portfolio).stream()
                .map(this::row)
                .sorted(Comparator.comparing(Row::state))
                .toList();
    }

    /** The number of portfolios with a doubt. */
    public long inDoubt() {
        return results.assessments().stream()
                .filter(assessment -> !figures(assessment).doubts.isEmpty())
                .count();
    }

    /** The number of portfolios with the doubt that a calculation has failed. */
    public long countFailed() {
        return results.assessments().stream().filter(this::hasFailed).count();
    }

    /** The number of portfolios whose figures are not current. The event stream hears of each that has come or gone. */
    public long countStale() {
        String ofAll = health.get().stale();
        List<PackedAssessment> all = results.assessments();
        staleWhenSeen.keySet().removeIf(name -> results.assessments(name).isEmpty());
        return all.stream()
                .filter(assessment -> whyStale(assessment.portfolio(), ofAll) != null)
                .count();
    }

    /** Figures go stale by the clock, with no record to announce it. So whoever sees that first tells the event stream. */
    private @Nullable String whyStale(String name, @Nullable String ofAll) {
        long now = System.currentTimeMillis();
        String cause = ofAll != null
                ? ofAll
                : results.whyStale(name, now)
                        .or(() -> whyAMemberIsStale(name, now))
                        .orElse(null);
        String before = cause == null ? staleWhenSeen.remove(name) : staleWhenSeen.put(name, cause);
        if (!Objects.equals(before, cause)) {
            results.changes.staleness(name);
        }
        return cause;
    }

    /** A member's doubts are among the group's own, but for a failure, which may have kept it from reporting. */
    private Optional<String> whyAMemberIsStale(String name, long now) {
        GroupSettings group = settings.of(name).group();
        for (String member : group == null ? List.<String>of() : group.portfolios()) {
            for (PackedAssessment assessment : results.assessments(member)) {
                String cause = results.whyStale(member, now).orElse(null);
                if (cause == null && results.historyIndex(member).catchingUp()) {
                    cause = "Claims are still loading.";
                } else if (cause == null && hasFailed(assessment)) {
                    cause = "A calculation has failed.";
                }
                if (cause != null) {
                    return Optional.of("The member " + Text.quoted(member) + " is not current. " + cause);
                }
            }
        }
        return Optional.empty();
    }

    private boolean hasFailed(PackedAssessment assessment) {
        return figures(assessment).doubts.stream()
                .anyMatch(doubt -> doubt.code().equals(DoubtCode.FAILED.text()));
    }

    private Figures figures(PackedAssessment assessment) {
        List<Rule> rules = settings.of(assessment.portfolio()).rules();
        Figures figures = parsed.get(assessment);
        if (figures == null || !figures.findings.rules().equals(rules)) {
            figures = Figures.of(assessment.read(), rules);
            parsed.put(assessment, figures);
        }
        return figures;
    }

    public Row row(PackedAssessment assessment) {
        String name = assessment.portfolio();
        String stale = whyStale(name, health.get().stale());
        Figures figures = figures(assessment);
        List<AlertBoard.Change> open = results.alerts.open(name);
        HistoryIndex index = results.historyIndex(name);
        Standing standing = Standing.of(
                figures.findings,
                new Standing.Live(open.isEmpty() ? null : open.get(0).state, stale, index.catchingUp()));
        return new Row(
                name,
                standing.state(),
                standing.cause(),
                stale != null,
                open.size(),
                index.catchingUp(),
                assessment.assessedAt(),
                figures.asOf,
                figures.claims,
                figures.total,
                figures.currency,
                figures.annualVar,
                figures.ruin,
                index.sparkline(),
                figures.doubts,
                figures.members);
    }
}
