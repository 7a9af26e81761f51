package dev.tailwatch.web;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.PackedAssessment;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.web.routes.EventStream;
import io.javalin.config.RoutesConfig;
import io.micrometer.core.instrument.binder.jvm.ClassLoaderMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The monitor's own series, worked out at each scrape, so that one with no value is absent and never stale. */
final class MonitorMetrics implements MultiCollector, AutoCloseable {
    private final HttpSettings limits;
    private final Results results;
    private final Overview overview;
    private final StatusRoutes statusRoutes;
    private final LiveSettings settings;
    private final EventStream events;
    private final JvmGcMetrics collections = new JvmGcMetrics();

    /** The gauges of one scrape. */
    private static final class Gauges {
        final Map<String, GaugeSnapshot.Builder> byName = new LinkedHashMap<>();

        void add(String name, String help, @Nullable Number value, String... labels) {
            if (value != null) {
                byName.computeIfAbsent(
                                name,
                                key -> GaugeSnapshot.builder()
                                        .name("tailwatch_" + key)
                                        .help(help))
                        .dataPoint(
                                new GaugeSnapshot.GaugeDataPointSnapshot(value.doubleValue(), Labels.of(labels), null));
            }
        }
    }

    MonitorMetrics(
            HttpSettings limits,
            Results results,
            Overview overview,
            StatusRoutes statusRoutes,
            LiveSettings settings,
            EventStream events) {
        this.limits = limits;
        this.results = results;
        this.overview = overview;
        this.statusRoutes = statusRoutes;
        this.settings = settings;
        this.events = events;
    }

    void addTo(RoutesConfig routes, PrometheusMeterRegistry registry) {
        List.of(
                        collections,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ClassLoaderMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics(),
                        new FileDescriptorMetrics())
                .forEach(binder -> binder.bindTo(registry));
        registry.getPrometheusRegistry().register(this);
        routes.get(
                "/metrics",
                context -> registry.scrape(context.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .res()
                        .getOutputStream()));
    }

    @Override
    public MetricSnapshots collect() {
        boolean caughtUp = results.caughtUp();
        StatusRoutes.Status status = statusRoutes.status();
        MetricSnapshots.Builder all = MetricSnapshots.builder();
        Gauges gauges = new Gauges();
        gauges.add(
                "ready",
                "1 when this instance is ready.",
                statusRoutes.health().state() == Health.State.RUNNING ? 1 : 0);
        gauges.add("lag_records", "Records not yet processed.", status.lagKnown() ? status.lag() : null);
        gauges.add(
                "delay_seconds",
                "How long the oldest record not yet processed has waited.",
                status.lagKnown() ? status.delaySeconds() : null);
        gauges.add(
                "stalled_partitions",
                "Partitions on which records wait and none is processed.",
                status.stalls().size());
        gauges.add(
                "refused_settings",
                "Portfolios whose latest settings were refused.",
                status.refusedSettings().size());
        gauges.add("event_clients", "Open event streams.", events.clients());
        // Half-read counts would look like a counter reset followed by a flood.
        if (caughtUp) {
            all.metricSnapshot(claims(status));
            all.metricSnapshot(counter("claims_revised", "Events that replaced a stored claim.", status.revised()));
            all.metricSnapshot(counter("claims_moved", "Events that changed a claim's portfolio.", status.moved()));
            addTotals(gauges, status);
            addPortfolios(gauges, status.now());
        }
        gauges.byName.values().forEach(gauge -> all.metricSnapshot(gauge.build()));
        return all.build();
    }

    private static CounterSnapshot claims(StatusRoutes.Status status) {
        CounterSnapshot.Builder claims =
                CounterSnapshot.builder().name("tailwatch_claims").help("Claim events by outcome.");
        Map.of("applied", status.applied(), "ignored", status.ignored(), "rejected", status.rejected())
                .forEach((outcome, count) -> claims.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                        .labels(Labels.of("outcome", outcome))
                        .value(count.doubleValue())
                        .build()));
        return claims.build();
    }

    private static CounterSnapshot counter(String name, String help, long count) {
        return CounterSnapshot.builder()
                .name("tailwatch_" + name)
                .help(help)
                .dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                        .value((double) count)
                        .build())
                .build();
    }

    private void addTotals(Gauges gauges, StatusRoutes.Status status) {
        gauges.add("portfolios", "Portfolios with an assessment.", status.portfolios());
        gauges.add("portfolios_in_doubt", "Portfolios with a doubt.", overview.inDoubt());
        gauges.add("portfolios_failed", "Portfolios with the doubt failed.", overview.countFailed());
        gauges.add("portfolios_stale", "Portfolios whose figures are not current.", overview.countStale());
        gauges.add("pending_refits", "Portfolios whose assessment is out of date.", status.pendingRefits());
        gauges.add("catching_up", "Portfolios whose alerts are held while claims load.", status.catchingUp());
        for (Alert.State state : List.of(Alert.State.WARNING, Alert.State.CRITICAL)) {
            gauges.add("open_alerts", "Alerts now open.", results.alerts.count(state), "state", state.text());
        }
        results.assessments().stream()
                .map(PackedAssessment::assessedAt)
                .max(Comparator.naturalOrder())
                .ifPresent(newest -> gauges.add(
                        "assessment_age_seconds", "Time since the newest assessment.", age(newest, status.now())));
    }

    /** Those named in the settings file come first, then by name, so that every instance picks the same. */
    private void addPortfolios(Gauges gauges, Instant now) {
        Set<String> named = settings.file().portfolioNames();
        List<PackedAssessment> all = results.assessments();
        gauges.add(
                "portfolios_omitted",
                "Portfolios beyond metrics.max_portfolios.",
                Math.max(0, all.size() - limits.metricPortfolios));
        all.stream()
                .sorted(Comparator.comparing(assessment -> !named.contains(assessment.portfolio())))
                .limit(limits.metricPortfolios)
                .forEach(assessment -> addPortfolio(gauges, assessment, now));
    }

    private void addPortfolio(Gauges gauges, PackedAssessment packed, Instant now) {
        String name = packed.portfolio();
        Assessment assessment = packed.read();
        gauges.add(
                "portfolio_state",
                "1 for the state on the overview.",
                1,
                "portfolio",
                name,
                "state",
                overview.row(packed).state().text());
        assessment.doubts().stream()
                .collect(Collectors.groupingBy(Assessment.Doubt::code, Collectors.counting()))
                .forEach((code, count) ->
                        gauges.add("portfolio_doubts", "Doubts of one kind.", count, "portfolio", name, "code", code));
        gauges.add("portfolio_claims", "Claims in the window.", assessment.claims(), "portfolio", name);
        gauges.add(
                "portfolio_age_seconds",
                "Time since the latest assessment.",
                age(packed.assessedAt(), now),
                "portfolio",
                name);
        assessment.measures().forEach((key, measure) -> {
            if (limits.metricMeasures.isEmpty()
                    || limits.metricMeasures.stream().anyMatch(key::startsWith)) {
                String[] labels = {"portfolio", name, "measure", key};
                gauges.add(
                        "measure",
                        "A measure's estimate.",
                        measure.infinite() ? Double.valueOf(Double.POSITIVE_INFINITY) : measure.value(),
                        labels);
                gauges.add("measure_lower", "Lower end of its 95% interval.", measure.lower(), labels);
                gauges.add("measure_upper", "Upper end of its 95% interval.", measure.upper(), labels);
            }
        });
        for (Rule rule : settings.of(name).rules()) {
            gauges.add(
                    "rule_limit",
                    "A rule's limit.",
                    rule.limit(),
                    "portfolio",
                    name,
                    "rule",
                    rule.name(),
                    "measure",
                    rule.measure());
        }
    }

    private static double age(Instant then, Instant now) {
        return Math.max(0, Duration.between(then, now).toMillis()) / 1e3;
    }

    @Override
    public void close() {
        collections.close();
    }
}
