package dev.tailwatch.monitor;

import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.delivery.Delivery;
import dev.tailwatch.intake.event.EventDecoder;
import dev.tailwatch.pipeline.Instance;
import dev.tailwatch.pipeline.Pipeline;
import dev.tailwatch.refit.RefitSettings;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.WebServer;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.SettingsTopic;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Topic;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Tailwatch. It starts its parts in order, and closes them in reverse. */
public final class Monitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
    private final Path dataDirectory;
    private final Cluster cluster;
    private final HttpSettings http;
    private final SharedReader reader;
    private final Results results;
    private final WebServer web;

    /** Starts the monitor. Bad settings and taken ports are refused before anything slow begins. */
    public Monitor(Settings settings, MonitorOptions options) {
        LiveSettings live = new LiveSettings(settings, RuleCheck::check);
        http = HttpSettings.read(settings, options.bind(), options.port());
        RefitSettings.of(settings);
        EventDecoder.of(settings);
        Delivery.check(settings);
        Cluster named = new Cluster(Objects.requireNonNullElse(options.bootstrapServers(), ""), settings);
        dataDirectory = options.dataDirectory();
        Disk.ifFull(dataDirectory).ifPresent(full -> {
            throw new IllegalStateException(full);
        });
        try {
            DataDirectory data = own(new DataDirectory(options.dataDirectory()));
            Ports.free(options.bind(), options.port(), "--port");
            cluster = options.bootstrapServers() != null
                    ? named
                    : new Cluster(
                            own(new EmbeddedBroker(data.broker(), options.kafkaPort()))
                                    .bootstrapServers(),
                            settings);
            Cluster.Description found = cluster.createMissing(Topic.values());
            if (options.bootstrapServers() == null) {
                // The first release made the topic without it. On a cluster, that is for the topic's owner to change.
                cluster.stampClaimsOnArrival();
            }
            Instance instance = new Instance(data.instanceId(), data.state(found.id()), found.replicas());
            PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
            parts.push(metrics::close);
            reader = new SharedReader(cluster, this::fail);
            SettingsTopic overrides = new SettingsTopic(cluster, reader, live);
            results = own(new Results(cluster, reader, live));
            own(reader);
            Pipeline pipeline = own(new Pipeline(cluster, reader, instance, live, metrics, this::fail));
            Delivery delivery = own(new Delivery(cluster, settings, metrics));
            web = own(new WebServer(
                    http,
                    cluster,
                    overrides,
                    results,
                    pipeline.peers(),
                    pipeline::health,
                    metrics,
                    delivery::status,
                    this::fail));
        } catch (RuntimeException e) {
            RuntimeException explained = Disk.ifFull(dataDirectory)
                    .<RuntimeException>map(full -> new IllegalStateException(full, e))
                    .orElse(e);
            close();
            throw explained;
        }
    }

    private void fail(Throwable fault) {
        failure.complete(Disk.ifFull(dataDirectory)
                .<Throwable>map(IllegalStateException::new)
                .orElse(fault));
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    public Cluster cluster() {
        return cluster;
    }

    public SharedReader reader() {
        return reader;
    }

    public Results results() {
        return results;
    }

    public Overview overview() {
        return web.overview();
    }

    public int port() {
        return web.port();
    }

    /** The dashboard's address. */
    public String url() {
        return http.url(port());
    }

    /** Completes with the first fault that the monitor cannot recover from. It must then be closed. */
    public CompletableFuture<Throwable> failure() {
        return failure;
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the monitor did not stop cleanly: {}", ClusterException.rootMessage(e));
            }
        }
    }
}
