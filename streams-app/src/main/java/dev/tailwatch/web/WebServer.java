package dev.tailwatch.web;

import dev.tailwatch.delivery.ReceiverStatus;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.web.http.Access;
import dev.tailwatch.web.http.Failures;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.web.page.StaticFiles;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.web.routes.ClaimRoutes;
import dev.tailwatch.web.routes.EventStream;
import dev.tailwatch.web.routes.ExportRoutes;
import dev.tailwatch.web.routes.PortfolioRemoval;
import dev.tailwatch.web.routes.ResultRoutes;
import dev.tailwatch.web.routes.SettingsRoutes;
import dev.tailwatch.web.routes.WhatIfRoutes;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Daemons;
import dev.tailwatch.wire.kafka.SettingsTopic;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.HandlerType;
import io.javalin.util.JavalinException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server. It reads only topics, so any instance answers for all portfolios. */
public final class WebServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final int REQUEST_THREADS = 64;

    /** A name of 256 characters, each nine bytes when percent-encoded, appears twice in a Link header. */
    private static final int HEADER_BYTES = 16_384;

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final Overview overview;
    private final Javalin javalin;

    /**
     * Starts listening. The topics must exist, and the settings topic must have been read to its end.
     *
     * @param registry is served at {@code /metrics}, and gains the JVM's and the results' series
     * @param receivers are shown in {@code /api/status}
     * @param onFatal hears when the server can no longer give true answers
     * @throws IllegalStateException with a one-line message if the port cannot be had
     */
    public WebServer(
            HttpSettings http,
            Cluster cluster,
            SettingsTopic settingsTopic,
            Results results,
            Peers peers,
            Supplier<Health> health,
            PrometheusMeterRegistry registry,
            Supplier<List<ReceiverStatus>> receivers,
            Consumer<Throwable> onFatal) {
        LiveSettings settings = settingsTopic.settings();
        try {
            StatusRoutes statusRoutes = new StatusRoutes(results, settings, health, receivers);
            overview = new Overview(results, settings, statusRoutes::health);
            EventStream events = new EventStream(results, overview, statusRoutes, http.maxEventClients);
            MonitorMetrics metrics = new MonitorMetrics(http, results, overview, statusRoutes, settings, events);
            closers.push(metrics::close);
            ClaimRoutes claimRoutes = new ClaimRoutes(cluster, settings.file(), http, statusRoutes::watchLoad);
            closers.push(claimRoutes::close);
            javalin = Javalin.create(config -> {
                configure(config, http);
                Failures.install(config, onFatal);
                new Access(http).addTo(config.routes);
                StaticFiles.addTo(config.routes);
                new ResultRoutes(results, overview).addTo(config.routes);
                new SettingsRoutes(settingsTopic, results).addTo(config.routes);
                new PortfolioRemoval(cluster, settings.file(), results).addTo(config.routes);
                claimRoutes.addTo(config.routes);
                new WhatIfRoutes(cluster, settings, peers, results, http).addTo(config.routes);
                new ExportRoutes(cluster).addTo(config.routes);
                statusRoutes.addTo(config.routes);
                events.addTo(config.routes);
                metrics.addTo(config.routes, registry);
                answerHeadAsGet(config);
            });
            listen(javalin, http);
            closers.push(javalin::stop);
            closers.push(events::close);
            closers.push(startTimers(results, statusRoutes, events, onFatal)::shutdownNow);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static void configure(JavalinConfig config, HttpSettings http) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.compressionStrategy = CompressionStrategy.NONE;
        QueuedThreadPool threads = new QueuedThreadPool(REQUEST_THREADS + http.maxEventClients, 4);
        threads.setName("http");
        threads.setStopTimeout(2_000);
        config.jetty.threadPool = threads;
        // A name may hold any character. Routes match the raw path and no path reaches a file system.
        config.jetty.modifyHttpConfiguration(connection -> {
            connection.setUriCompliance(UriCompliance.UNSAFE);
            connection.setRequestHeaderSize(HEADER_BYTES);
            connection.setResponseHeaderSize(HEADER_BYTES);
        });
        config.jetty.modifyServletContextHandler(
                handler -> handler.getServletHandler().setDecodeAmbiguousURIs(true));
    }

    /** Left alone, Javalin answers 200 to HEAD without asking the route, so a health check could never fail. */
    private static void answerHeadAsGet(JavalinConfig config) {
        config.unsafe.internalRouter.allHttpHandlers().stream()
                .map(handler -> handler.endpoint)
                .filter(endpoint -> endpoint.method.equals(HandlerType.GET) && !endpoint.path.equals(EventStream.PATH))
                .toList()
                .forEach(endpoint -> config.routes.head(endpoint.path, endpoint.handler));
    }

    private static void listen(Javalin javalin, HttpSettings http) {
        try {
            javalin.start(http.address.getHostAddress(), http.port);
        } catch (JavalinException e) {
            throw new IllegalStateException(
                    "Cannot listen on " + http.address.getHostAddress() + ", port " + http.port + " ("
                            + ClusterException.rootMessage(e) + "). Choose another with --port or --bind.",
                    e);
        }
    }

    private static ScheduledExecutorService startTimers(
            Results results, StatusRoutes statusRoutes, EventStream events, Consumer<Throwable> onFatal) {
        // Two threads, since dropping history waits for Kafka and the heartbeat must not.
        ScheduledExecutorService timers = Executors.newScheduledThreadPool(2, Daemons.named("http-timers"));
        repeat(timers, EventStream.PERIOD, events::publish, onFatal);
        repeat(timers, Duration.ofSeconds(1), statusRoutes::sampleRate, onFatal);
        repeat(timers, Duration.ofMinutes(1), results::dropExpiredHistory, onFatal);
        return timers;
    }

    private static void repeat(
            ScheduledExecutorService timers, Duration period, Runnable task, Consumer<Throwable> onFatal) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                if (!timers.isShutdown()) {
                    LOG.warn(
                            "A background task of the HTTP server failed and will run again: {}",
                            ClusterException.rootMessage(e));
                }
            } catch (Error e) {
                onFatal.accept(e);
            }
        };
        Future<?> unused =
                timers.scheduleWithFixedDelay(guarded, period.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** The port it listens on, which the system chose if 0 was asked for. */
    public int port() {
        return javalin.port();
    }

    public Overview overview() {
        return overview;
    }

    /** Each route as its method and path. */
    Set<String> routes() {
        return javalin.unsafe.internalRouter.allHttpHandlers().stream()
                .map(handler -> handler.endpoint)
                .filter(endpoint -> endpoint.method.isHttpMethod())
                .map(endpoint -> endpoint.method + " " + endpoint.path)
                .collect(Collectors.toSet());
    }

    @Override
    public synchronized void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
