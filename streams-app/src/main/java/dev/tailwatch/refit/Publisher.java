package dev.tailwatch.refit;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.wire.kafka.Output;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** Writes what a refit found to the result topics, leaving out what they already say, and passes its verdicts on. */
final class Publisher<V> {
    private static final long HISTORY_EVERY_MILLIS = 30_000;

    private record Published(long fingerprint, String settings) {}

    private record InHistory(
            long fingerprint, long at, @Nullable LocalDate asOf) {}

    private final ProcessorContext<String, Output<RefitNews<V>>> context;
    private final RefitContext shared;
    private final Map<String, Published> assessments = new HashMap<>();
    private final Map<String, InHistory> points = new HashMap<>();
    private final Map<String, Optional<Experience>> experiences = new HashMap<>();
    private @Nullable Tally tally;

    Publisher(ProcessorContext<String, Output<RefitNews<V>>> context, RefitContext shared) {
        this.context = context;
        this.shared = shared;
    }

    /** A refit that failed as a whole takes back the old figures, which would pass for current. */
    void figures(RefitOrder<V> order, RefitOrder.Outcome<V> outcome, boolean notable, long now) {
        String portfolio = order.book().portfolio();
        Assessment assessment = outcome.assessment();
        byte[] bytes = assessment == null ? null : encode(Topic.ASSESSMENTS, portfolio, assessment);
        if (assessment == null || bytes == null) {
            assessment = Assessment.failed(portfolio, assessment == null ? "the refit" : writing(Topic.ASSESSMENTS));
            bytes = shared.encoder().apply(Topic.ASSESSMENTS, assessment);
        }
        long fingerprint = ClaimId.hash(bytes);
        PortfolioSettings settings = order.settings();
        Published published = new Published(fingerprint, Freshness.stamp(settings));
        if (!published.equals(assessments.put(portfolio, published))) {
            send(Topic.ASSESSMENTS, portfolio, bytes, Freshness.madeWith(settings), now);
        }
        history(assessment, fingerprint, order.catchingUp(), notable, now);
        if (outcome.diagnostics() != null || outcome.assessment() == null) {
            send(Topic.DIAGNOSTICS, portfolio, encode(Topic.DIAGNOSTICS, portfolio, outcome.diagnostics()), now);
        }
        experience(portfolio, outcome.experience(), now);
    }

    /** Without verdicts, the rules only hear when a claim last changed. An assessment and its alerts leave in one transaction. */
    void judged(String portfolio, @Nullable V verdicts, Instant changedAt, long now) {
        context.forward(Output.onward(portfolio, new RefitNews<>(changedAt, verdicts, null), now));
    }

    /** Takes back all that the compacted topics say of a portfolio or group, and has its alerts closed. Its history stays. */
    void remove(String name, RefitNews.Gone gone, long now) {
        context.forward(Output.onward(name, new RefitNews<V>(Instant.ofEpochMilli(now), null, gone), now));
        List.of(Topic.ASSESSMENTS, Topic.DIAGNOSTICS, Topic.EXPERIENCE).forEach(topic -> send(topic, name, null, now));
        send(Topic.STATUS, Freshness.dueKey(name), Tally.NONE, now);
        assessments.remove(name);
        points.remove(name);
        experiences.remove(name);
    }

    /** History takes every refit that is {@code notable} or has a new date, and otherwise two a minute. */
    private void history(Assessment assessment, long fingerprint, boolean catchingUp, boolean notable, long now) {
        String portfolio = assessment.portfolio();
        InHistory last = points.getOrDefault(portfolio, new InHistory(0, 0, null));
        InHistory next = new InHistory(fingerprint + (catchingUp ? 1 : 0), now, assessment.asOf());
        boolean due = notable || now - last.at >= HISTORY_EVERY_MILLIS || !Objects.equals(next.asOf, last.asOf);
        if (!due || next.fingerprint == last.fingerprint) {
            return;
        }
        Map<String, Measure> defined = new LinkedHashMap<>(assessment.measures());
        defined.values().removeIf(measure -> measure.value() == null && !measure.infinite());
        HistoryPoint point = new HistoryPoint(
                portfolio,
                Instant.ofEpochMilli(now),
                assessment.asOf(),
                assessment.claims(),
                assessment.total(),
                catchingUp,
                defined);
        byte[] bytes = encode(Topic.HISTORY, portfolio, point);
        if (bytes != null) {
            send(Topic.HISTORY, portfolio, bytes, now);
            points.put(portfolio, next);
        }
    }

    private void experience(String portfolio, Optional<Experience> experience, long now) {
        Optional<Experience> last = experiences.get(portfolio);
        if (last == null ? experience.isPresent() || shared.peers().of(portfolio) != null : !last.equals(experience)) {
            byte[] bytes = encode(Topic.EXPERIENCE, portfolio, experience.orElse(null));
            send(Topic.EXPERIENCE, portfolio, bytes, now);
            experiences.put(portfolio, bytes == null ? Optional.empty() : experience);
        }
    }

    /** Says since when the portfolio's results have been out of date, if that is news. */
    void due(RefitSchedule schedule, long now) {
        long since = schedule.outOfDateSince();
        if (schedule.announce(since)) {
            send(Topic.STATUS, Freshness.dueKey(schedule.portfolio), Tally.NONE, Freshness.due(since), now);
        }
    }

    void tally(long pendingRefits, long catchingUp, long now) {
        Tally current = new Tally(0, 0, 0, 0, 0, pendingRefits, catchingUp);
        if (!current.equals(tally)) {
            tally = current;
            send(Topic.STATUS, "refit-" + context.taskId().partition(), current, now);
        }
    }

    boolean showsNothingPending() {
        return tally == null || tally.pendingRefits() == 0;
    }

    /** Null if there is nothing to write, or it cannot be written. */
    private byte @Nullable [] encode(Topic topic, String portfolio, @Nullable Object content) {
        return content == null
                ? null
                : shared.failures()
                        .attempt(
                                portfolio,
                                writing(topic),
                                () -> shared.encoder().apply(topic, content));
    }

    private static String writing(Topic topic) {
        return "the record for the " + topic.key() + " topic";
    }

    private void send(Topic topic, String key, @Nullable Object content, long now) {
        context.forward(Output.<RefitNews<V>>result(topic, key, content, now));
    }

    private void send(Topic topic, String key, Object content, Headers headers, long now) {
        context.forward(Output.<RefitNews<V>>result(topic, key, content, now).withHeaders(headers));
    }
}
