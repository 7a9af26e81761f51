package dev.tailwatch.web.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.claim.Names;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.SettingsException;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Daemons;
import dev.tailwatch.wire.kafka.SettingsTopic;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.kafka.TopicFollower;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out what each record of the settings topic changed, and keeps that on a topic where compaction does not take
 * it. Every instance does the same and writes under the same key, so none has to lead.
 */
public final class SettingsHistory implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SettingsHistory.class);
    private static final String AUTHOR = "tailwatch-token";
    private static final int BYTES_KEPT = 8 << 20;
    private static final int LONGEST_TEXT = 1_000;
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private record Kept(String portfolio, long offset, String json) {}

    private final Cluster cluster;
    private final LiveSettings settings;
    private final Consumer<String> onChange;
    private final Recent<Kept> kept = new Recent<>(BYTES_KEPT, change -> change.json.length());
    private final SharedReader reader;
    /** The keys that the history topic had at the start. */
    private final Set<String> recorded = new HashSet<>();
    /** Each portfolio's override as of the record being read. */
    private final Map<String, String> overrides = new HashMap<>();

    /** Records wait here until the history topic has been read, so that the settings themselves need not. */
    private final ExecutorService worker = Executors.newSingleThreadExecutor(Daemons.named("settings-history"));

    private volatile boolean stored = true;
    private volatile @Nullable KafkaProducer<byte[], byte[]> producer;

    /** {@code onChange} hears the portfolio of each new entry. */
    SettingsHistory(Cluster cluster, SharedReader reader, LiveSettings settings, Consumer<String> onChange) {
        this.cluster = cluster;
        this.settings = settings;
        this.onChange = onChange;
        this.reader = reader;
        worker.execute(this::recall);
        reader.subscribe(Set.of(Topic.SETTINGS), (topic, record) -> worker.execute(() -> take(record)));
    }

    /** The header that tells a record of the API from others, and names its token. */
    public static Header author(@Nullable String tokenName) {
        return new RecordHeader(AUTHOR, Objects.toString(tokenName, "").getBytes(UTF_8));
    }

    private void recall() {
        try (TopicFollower earlier = new TopicFollower(
                cluster, Set.of(Topic.SETTINGS_HISTORY), (topic, record) -> recall(record), e -> {})) {
            earlier.caughtUp().get();
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | ClusterException e) {
            stored = false;
            LOG.warn(
                    "Cannot read {} ({}), so the history of settings has only what {} still holds. Create it as a compacted topic, and restart.",
                    cluster.name(Topic.SETTINGS_HISTORY),
                    ClusterException.rootMessage(e),
                    cluster.name(Topic.SETTINGS));
        }
    }

    private void recall(ConsumerRecord<byte[], byte[]> record) {
        SettingsChange change = Json.read(record.value(), SettingsChange.class);
        if (recorded.add(new String(record.key(), UTF_8))) {
            keep(change);
        }
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        try {
            String key = record.partition() + "/" + record.offset() + "/" + record.timestamp();
            if (record.key() != null && !SettingsTopic.isRepeat(record) && !recorded.remove(key)) {
                SettingsChange change = changeOf(record);
                byte[] json = keep(change);
                if (stored) {
                    store(key, json);
                }
                onChange.accept(change.portfolio());
            }
        } catch (RuntimeException e) {
            LOG.warn(
                    "The history of settings lacks offset {} of {}: {}",
                    record.offset(),
                    record.topic(),
                    ClusterException.rootMessage(e));
        }
    }

    private SettingsChange changeOf(ConsumerRecord<byte[], byte[]> record) {
        String portfolio = Names.normal(new String(record.key(), UTF_8));
        String override = record.value() == null ? null : new String(record.value(), UTF_8);
        List<SettingsChange.Key> keys = List.of();
        String refused = null;
        try {
            keys = SettingsChange.between(before(portfolio), under(portfolio, override));
        } catch (SettingsException e) {
            refused = cut(String.valueOf(e.getMessage()));
        }
        Header author = record.headers().lastHeader(AUTHOR);
        String by = author == null || author.value() == null ? "" : cut(new String(author.value(), UTF_8));
        return new SettingsChange(
                cut(portfolio),
                Instant.ofEpochMilli(record.timestamp()),
                record.partition(),
                record.offset(),
                by.isEmpty() ? null : by,
                author == null ? "topic" : "api",
                keys,
                refused == null ? override : null,
                refused);
    }

    private static String cut(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_TEXT));
    }

    private PortfolioSettings before(String portfolio) {
        try {
            return under(portfolio, overrides.get(portfolio));
        } catch (SettingsException e) {
            // The file has changed since, so that the override no longer fits it and is not in force.
            return under(portfolio, null);
        }
    }

    private PortfolioSettings under(String portfolio, @Nullable String override) {
        return override == null ? settings.file().of(portfolio) : settings.validate(portfolio, override);
    }

    private byte[] keep(SettingsChange change) {
        if (change.refused() == null) {
            overrides.compute(change.portfolio(), (name, old) -> change.override());
        }
        byte[] json = Json.bytes(change);
        kept.add(new Kept(change.portfolio(), change.offset(), new String(json, UTF_8)));
        return json;
    }

    private void store(String key, byte[] json) {
        if (producer == null) {
            producer = cluster.producer();
        }
        String topic = cluster.name(Topic.SETTINGS_HISTORY);
        Future<?> unused = producer.send(new ProducerRecord<>(topic, key.getBytes(UTF_8), json), (sent, e) -> {
            if (e != null) {
                LOG.warn("A change of settings was not written to {}: {}", topic, ClusterException.rootMessage(e));
            }
        });
    }

    /** What has changed between a revision and these settings. Empty if the history no longer has that revision. */
    public Optional<List<SettingsChange.Key>> since(String portfolio, long revision, PortfolioSettings now) {
        try {
            Optional<PortfolioSettings> then = revision == LiveSettings.NO_REVISION
                    ? Optional.of(under(portfolio, null))
                    : kept.newestFirst().stream()
                            .filter(change -> change.offset == revision && change.portfolio.equals(portfolio))
                            .findFirst()
                            .map(change -> Json.read(change.json.getBytes(UTF_8), SettingsChange.class))
                            .map(change -> under(portfolio, change.override()));
            return then.map(before -> SettingsChange.between(before, now));
        } catch (SettingsException noLongerFitsTheFile) {
            return Optional.empty();
        }
    }

    /** The JSON of a portfolio's changes, newest first. */
    public List<byte[]> of(String portfolio) throws InterruptedException {
        try {
            // Behind every record read so far, so that the writer of a change finds it here.
            reader.caughtUp(Topic.SETTINGS).thenRunAsync(() -> {}, worker).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (TimeoutException | ExecutionException | CancellationException e) {
            throw Problem.unavailable("This instance has not read the history of settings. Try again, or see its log.");
        }
        return kept.newestFirst().stream()
                .filter(change -> change.portfolio.equals(portfolio))
                .sorted(Comparator.comparingLong(Kept::offset).reversed())
                .map(change -> change.json.getBytes(UTF_8))
                .toList();
    }

    @Override
    public void close() {
        worker.shutdownNow();
        try {
            boolean unused = worker.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (producer != null) {
            producer.close(Duration.ofSeconds(1));
        }
    }
}
