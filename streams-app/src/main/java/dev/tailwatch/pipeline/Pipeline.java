package dev.tailwatch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.tailwatch.assessment.Experience;
import dev.tailwatch.book.PaneMemory;
import dev.tailwatch.book.SnapshotMemory;
import dev.tailwatch.intake.KnownPortfolios;
import dev.tailwatch.intake.RegistryWait;
import dev.tailwatch.refit.CodeVersion;
import dev.tailwatch.refit.Failures;
import dev.tailwatch.refit.LargeClaims;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.refit.RefitAllowance;
import dev.tailwatch.refit.RefitContext;
import dev.tailwatch.refit.RefitPool;
import dev.tailwatch.refit.RefitSettings;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running topology, with what it reads from the side: settings, peers' experience and the backlog. */
public final class Pipeline implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
    private static final Duration STOP_WITHIN = Duration.ofSeconds(15);
    private static final Duration WARN_OF_REFIT_AFTER = Duration.ofSeconds(5);

    /** The cores that refits may use. Each refit under way holds its tail in memory, so there is a limit. */
    private static final int CORES = Math.min(8, Runtime.getRuntime().availableProcessors());

    private final Peers peers = new Peers();
    private final KnownPortfolios portfolios = new KnownPortfolios();
    private final RegistryWait registryWait;
    private final RefitPool pool = new RefitPool(Math.max(2, CORES));
    private final Backlog backlog;
    private final LargeClaims large;
    private final KafkaStreams streams;
    private final KafkaStreamsMetrics streamsMetrics;
    private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
    private volatile boolean closing;

    /** At first long ago, since nobody knows for how long the monitor was stopped. */
    private volatile long lastRanAt = System.nanoTime() - Delays.PATIENCE.toNanos();

    /**
     * Starts {@code reader}, to which the other parts must have subscribed, and then the processing.
     *
     * @param onFatal hears of a failure that the topology cannot recover from
     */
    public Pipeline(
            Cluster cluster,
            SharedReader reader,
            Instance instance,
            LiveSettings settings,
            MeterRegistry metrics,
            Consumer<Throwable> onFatal) {
        RefitSettings pace = RefitSettings.of(settings.file());
        registryWait = new RegistryWait(settings.file());
        Properties config = StreamsSettings.of(cluster, instance, pace);
        int partitions =
                Partitions.prepare(cluster, String.valueOf(config.get(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG)));
        BundleSize bundleSize = new BundleSize();
        backlog = new Backlog(cluster, bundleSize);
        large = new LargeClaims(settings);
        reader.subscribe(Set.of(Topic.EXPERIENCE), (topic, record) -> takeExperience(cluster, record));
        reader.subscribe(Set.of(Topic.ASSESSMENTS), (topic, record) -> takeAssessment(cluster, record));
        Bookmarks.Saved saved = new Bookmarks.Saved(reader);
        reader.start();
        Bookmarks bookmarks = Bookmarks.open(cluster, saved);
        RefitContext refit = new RefitContext(
                settings,
                pace,
                peers,
                portfolios,
                large,
                new RefitAllowance(
                        Integer.parseInt(String.valueOf(config.get(StreamsConfig.NUM_STREAM_THREADS_CONFIG))), CORES),
                pool,
                new PaneMemory(pace.paneBytes()),
                new SnapshotMemory(pace.snapshotBytes()),
                backlog::isBehind,
                (topic, result) -> cluster.codec().write(topic, cluster.name(topic), result),
                new Failures(metrics),
                Timer.builder("tailwatch.refit")
                        .description("Time to assess one portfolio and apply its rules")
                        .register(metrics),
                warnOfRefitAfter(config),
                CodeVersion.running());
        Commits commits = new Commits(config, backlog::isBehind, System::nanoTime);
        streams = new KafkaStreams(
                ClaimsTopology.build(cluster, partitions, bundleSize, bookmarks, refit, commits),
                config,
                new StreamsClients(commits, registryWait));
        streams.setUncaughtExceptionHandler(fault -> {
            if (!closing && failure.compareAndSet(null, ClusterException.rootMessage(fault))) {
                LOG.debug("The topology failed", fault);
                onFatal.accept(fault);
            }
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        streams.setStateListener((state, before) -> {
            if (before == KafkaStreams.State.RUNNING) {
                lastRanAt = System.nanoTime();
            }
            if (state.hasCompletedShutdown() && !closing && failure.compareAndSet(null, "Kafka Streams stopped")) {
                onFatal.accept(new IllegalStateException("Kafka Streams stopped"));
            }
        });
        // Refitting before the overrides are known would publish figures and alerts for the wrong settings.
        reader.caughtUp(Topic.SETTINGS, Topic.EXPERIENCE).join();
        streams.start();
        backlog.start();
        streamsMetrics = new KafkaStreamsMetrics(streams);
        streamsMetrics.bindTo(metrics);
    }

    /** Whoever sets a shorter transaction timeout expects every step to be quicker than that. */
    private static Duration warnOfRefitAfter(Properties config) {
        return Collections.min(List.of(WARN_OF_REFIT_AFTER, StreamsSettings.transactionTimeout(config)));
    }

    private void takeExperience(Cluster cluster, ConsumerRecord<byte[], byte[]> record) {
        byte[] value = record.value();
        peers.accept(
                new String(record.key(), UTF_8),
                value == null ? null : cluster.codec().read(Topic.EXPERIENCE, value, Experience.class));
    }

    public Peers peers() {
        return peers;
    }

    /** The part of an assessment that tells whether its portfolio takes a place, and what a large claim is. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Outline(long claims, long nilClaims, long outsideWindow, List<Large> largest) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Large(double amount) {}

    /** A portfolio may be emptied by a task of another instance than the one that let its first claim in. */
    private void takeAssessment(Cluster cluster, ConsumerRecord<byte[], byte[]> record) {
        String portfolio = new String(record.key(), UTF_8);
        Outline outline = record.value() == null
                ? new Outline(0, 0, 0, List.of())
                : cluster.codec().read(Topic.ASSESSMENTS, record.value(), Outline.class);
        large.see(portfolio, outline.largest.stream().map(Large::amount).toList());
        if (outline.claims + outline.nilClaims + outline.outsideWindow == 0) {
            portfolios.remove(portfolio);
        } else {
            portfolios.add(portfolio);
        }
    }

    public Health health() {
        String failed = failure.get();
        String waiting = backlog.isUnanswered() ? "Kafka is not answering." : registryWait.reason();
        if (failed != null) {
            return health(Health.State.FAILED, failed, true);
        }
        if (waiting != null) {
            return health(Health.State.WAITING, waiting, true);
        }
        if (streams.state() == KafkaStreams.State.RUNNING) {
            return health(Health.State.RUNNING, "", false);
        }
        // A usual rebalance ends before the figures are out of date.
        boolean lasting = System.nanoTime() - lastRanAt >= Delays.PATIENCE.toNanos();
        return health(Health.State.RESTORING, "Joining the group and restoring state.", lasting);
    }

    private Health health(Health.State state, String detail, boolean stale) {
        Delays.Report delays = backlog.delays();
        String cause = stale ? Health.notRunning(detail) : delays.stale();
        return new Health(state, detail, backlog.lag(), delays.delay(), delays.stalls(), cause);
    }

    @Override
    public void close() {
        closing = true;
        streamsMetrics.close();
        streams.close(STOP_WITHIN);
        registryWait.close();
        pool.close();
        backlog.close();
    }
}
