package dev.tailwatch.web;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.delivery.ReceiverStatus;
import dev.tailwatch.intake.load.LoadComparison;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.http.Replies;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Tally;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of the feed and of this instance: the status and the two health checks. */
public final class StatusRoutes {
    private static final int RATE_SECONDS = 10;

    public record Status(
            long applied,
            long ignored,
            long rejected,
            long lag,
            boolean lagKnown,
            long revised,
            long moved,
            long pendingRefits,
            long catchingUp,
            String state,
            String detail,
            @Nullable String stale,
            double delaySeconds,
            List<Health.Stall> stalls,
            double rate,
            int portfolios,
            long openAlerts,
            Instant now,
            List<ReceiverStatus> receivers,
            Map<String, String> refusedSettings) {}

    private record Sample(long nanos, long events) {}

    private final Results results;
    private final LiveSettings settings;
    private final Supplier<Health> topology;
    private final Supplier<List<ReceiverStatus>> receivers;
    private final Deque<Sample> samples = new ArrayDeque<>();
    private volatile double rate;

    StatusRoutes(
            Results results,
            LiveSettings settings,
            Supplier<Health> topology,
            Supplier<List<ReceiverStatus>> receivers) {
        this.results = results;
        this.settings = settings;
        this.topology = topology;
        this.receivers = receivers;
    }

    void addTo(RoutesConfig routes) {
        routes.get("/api/status", context -> Replies.json(context, status()));
        routes.get("/health/live", context -> probe(context, state -> state != Health.State.FAILED));
        routes.get("/health/ready", context -> probe(context, state -> state == Health.State.RUNNING));
    }

    /** The topology's health, unless this server's own reading of the results is worse. */
    Health health() {
        Health health = topology.get();
        Throwable failure = results.failure();
        if (failure != null) {
            return new Health(
                    Health.State.FAILED,
                    "The result topics cannot be read: " + ClusterException.rootMessage(failure),
                    health.lag());
        }
        return health.state() == Health.State.RUNNING && !results.caughtUp()
                ? new Health(Health.State.RESTORING, "Reading the result topics.", health.lag())
                : health;
    }

    public Status status() {
        Health health = health();
        Tally tally = results.tally();
        return new Status(
                tally.applied(),
                tally.ignored(),
                tally.rejected(),
                Objects.requireNonNullElse(health.lag(), 0L),
                health.lag() != null,
                tally.revised(),
                tally.moved(),
                tally.pendingRefits(),
                tally.catchingUp(),
                name(health),
                health.detail(),
                health.stale(),
                health.delay().toMillis() / 1e3,
                health.stalls(),
                rate,
                results.assessments().size(),
                results.alerts.count(Alert.State.CRITICAL) + results.alerts.count(Alert.State.WARNING),
                Instant.now(),
                receivers.get(),
                new TreeMap<>(settings.refusals()));
    }

    /** Starts to watch what becomes of claims that are about to be sent. */
    LoadComparison watchLoad() {
        return health().state() == Health.State.RUNNING ? LoadComparison.of(results::tally) : LoadComparison.blind();
    }

    /** Call once a second. The tallies of earlier runs, read at a start, are not part of any rate. */
    synchronized void sampleRate() {
        if (!results.caughtUp()) {
            return;
        }
        Sample now = new Sample(System.nanoTime(), results.tally().events());
        if (!samples.isEmpty()) {
            Sample then = samples.size() < RATE_SECONDS ? samples.getFirst() : samples.removeFirst();
            rate = Math.max(0, Math.rint(1e10 * (now.events - then.events) / (now.nanos - then.nanos)) / 10);
        }
        samples.addLast(now);
    }

    private void probe(Context context, Predicate<Health.State> passes) {
        Health health = health();
        if (!passes.test(health.state())) {
            throw Problem.unavailable(("The monitor's state is " + name(health) + ". " + health.detail()).strip());
        }
        Replies.json(context, Map.of("state", name(health)));
    }

    private static String name(Health health) {
        return health.state().name().toLowerCase(Locale.ROOT);
    }
}
