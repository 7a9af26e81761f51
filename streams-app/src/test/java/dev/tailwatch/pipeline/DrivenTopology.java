package dev.tailwatch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Experience;
import dev.tailwatch.book.PaneMemory;
import dev.tailwatch.book.SnapshotMemory;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.intake.KnownPortfolios;
import dev.tailwatch.intake.Reject;
import dev.tailwatch.intake.event.ClaimJson;
import dev.tailwatch.refit.Failures;
import dev.tailwatch.refit.Freshness;
import dev.tailwatch.refit.LargeClaims;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.refit.RefitAllowance;
import dev.tailwatch.refit.RefitContext;
import dev.tailwatch.refit.RefitPool;
import dev.tailwatch.refit.RefitSettings;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Field;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.internals.StreamTask;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;
import org.jspecify.annotations.Nullable;

/** The real topology on Kafka's test driver, with a clock that the test moves. */
final class DrivenTopology implements AutoCloseable {
    static final LocalDate TODAY = LocalDate.of(2026, 6, 15);

    final LiveSettings settings;
    final Map<String, Assessment> assessments = new TreeMap<>();
    final List<Assessment> published = new ArrayList<>();
    final List<String> removed = new ArrayList<>();
    final List<Alert> alerts = new ArrayList<>();
    final List<Reject> rejects = new ArrayList<>();
    final KnownPortfolios portfolios = new KnownPortfolios();
    final AtomicBoolean behind = new AtomicBoolean();
    final TopologyTestDriver driver;
    final String description;
    final MeterRegistry metrics = new SimpleMeterRegistry();
    final Freshness freshness;

    /** Sees each result of a refit on its way to the codec, and may spoil it. */
    BiFunction<Topic, Object, Object> beforeEncoding = (topic, result) -> result;

    private final Cluster cluster;
    private final Peers peers;
    private final LargeClaims large;
    private final Map<String, Tally> tallies = new HashMap<>();
    private final TestInputTopic<byte[], byte[]> claims;

    /** Refits run on the test's own thread, as they fall due. */
    DrivenTopology(String yaml) {
        this(yaml, Runnable::run, 1);
    }

    DrivenTopology(String yaml, Executor refits, long codeVersion) {
        this(yaml, refits, codeVersion, new Peers(), 1);
    }

    /** The driver runs only the first task of so many. Topologies with the same peers share their experience topic. */
    DrivenTopology(String yaml, Executor refits, long codeVersion, Peers peers, int partitions) {
        this.peers = peers;
        settings = new LiveSettings(Settings.parse(yaml), RuleCheck::check);
        large = new LargeClaims(settings);
        freshness = new Freshness(settings);
        cluster = new Cluster("127.0.0.1:1", settings.file());
        Properties config = new Properties();
        config.put(StreamsConfig.STATE_DIR_CONFIG, "target/driven/" + UUID.randomUUID());
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, "tailwatch");
        Topology topology = topology(refits, codeVersion, partitions);
        description = topology.describe().toString();
        driver = new TopologyTestDriver(topology, config, TODAY.atStartOfDay().toInstant(ZoneOffset.UTC));
        claims = driver.createInputTopic("claims", new ByteArraySerializer(), new ByteArraySerializer());
    }

    private Topology topology(Executor refits, long codeVersion, int partitions) {
        RefitSettings pace = RefitSettings.of(settings.file());
        RefitContext refit = new RefitContext(
                settings,
                pace,
                peers,
                portfolios,
                large,
                new RefitAllowance(1, 1),
                new RefitPool(2, refits),
                new PaneMemory(pace.paneBytes()),
                new SnapshotMemory(pace.snapshotBytes()),
                behind::get,
                (topic, result) ->
                        cluster.codec().write(topic, cluster.name(topic), beforeEncoding.apply(topic, result)),
                new Failures(metrics),
                metrics.timer("refit"),
                Duration.ofMinutes(1),
                codeVersion);
        return ClaimsTopology.build(
                cluster,
                partitions,
                new BundleSize(),
                new Bookmarks(cluster, "id"),
                refit,
                new Commits(new Properties(), behind::get, System::nanoTime));
    }

    /** Starts the processors again on what the stores now hold, as Kafka Streams does when it revives a task. */
    void restartProcessors() throws ReflectiveOperationException {
        // The driver has no way to fill a store before the processors read it.
        Field field = TopologyTestDriver.class.getDeclaredField("task");
        field.setAccessible(true);
        StreamTask task = (StreamTask) field.get(driver);
        task.suspend();
        task.resume();
        task.completeRestoration(partitions -> {});
    }

    /** Carries on from what another monitor has stored. */
    void takeStoresOf(DrivenTopology other) throws ReflectiveOperationException {
        for (String store : other.driver.getAllStateStores().keySet()) {
            // Reminders have no changelog, so no task inherits them.
            if (store.endsWith("-reminder")) {
                continue;
            }
            try (KeyValueIterator<Object, Object> all =
                    other.driver.getKeyValueStore(store).all()) {
                all.forEachRemaining(entry -> driver.getKeyValueStore(store).put(entry.key, entry.value));
            }
        }
        restartProcessors();
    }

    void send(ClaimUpdate update) {
        send(null, ClaimJson.write(update));
    }

    void send(Collection<Claim> all) {
        all.forEach(claim -> send(ClaimUpdate.of(claim, null)));
    }

    void send(String json) {
        send(null, json.getBytes(UTF_8));
    }

    void send(byte @Nullable [] key, byte @Nullable [] value) {
        claims.pipeInput(key, value);
    }

    void askToRemove(String portfolio) {
        driver.createInputTopic(
                        "tailwatch-by-portfolio-repartition", new IntegerSerializer(), new ByteArraySerializer())
                .pipeInput(0, Removals.bundle(portfolio));
    }

    /** Lets time pass until nothing is pending or held. */
    void settle() {
        int quiet = 0;
        for (int step = 0; quiet < 2; step++) {
            assertThat(step).as("steps taken to settle").isLessThan(500);
            pass(Duration.ofMillis(700));
            quiet = tally().pendingRefits() + tally().catchingUp() == 0 ? quiet + 1 : 0;
        }
    }

    void pass(Duration time) {
        driver.advanceWallClockTime(time);
        read(Topic.ASSESSMENTS, Assessment.class, (portfolio, assessment) -> {
            large.see(
                    portfolio,
                    assessment == null
                            ? List.of()
                            : assessment.largest().stream()
                                    .map(Assessment.LargeClaim::amount)
                                    .toList());
            if (assessment == null) {
                assessments.remove(portfolio);
                removed.add(portfolio);
            } else {
                assessments.put(portfolio, assessment);
                published.add(assessment);
            }
        });
        read(Topic.STATUS, Tally.class, tallies::put);
        read(Topic.EXPERIENCE, Experience.class, peers::accept);
        read(Topic.ALERTS, Alert.class, (portfolio, alert) -> alerts.add(alert));
        read(Topic.REJECTS, Reject.class, (place, reject) -> rejects.add(reject));
    }

    Tally tally() {
        return tallies.values().stream().reduce(Tally.NONE, Tally::plus);
    }

    private <T> void read(Topic topic, Class<T> type, BiConsumer<String, T> reader) {
        for (TestRecord<String, byte[]> record : driver.createOutputTopic(
                        cluster.name(topic), new StringDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList()) {
            ConsumerRecord<byte[], byte[]> consumed =
                    new ConsumerRecord<>("", 0, 0, record.key().getBytes(UTF_8), record.value());
            record.headers().forEach(consumed.headers()::add);
            freshness.take(topic, consumed);
            reader.accept(
                    record.key(),
                    record.value() == null ? null : cluster.codec().read(topic, record.value(), type));
        }
    }

    @Override
    public void close() {
        driver.close();
    }
}
