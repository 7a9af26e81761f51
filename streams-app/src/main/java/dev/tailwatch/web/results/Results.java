package dev.tailwatch.web.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.tailwatch.claim.Text;
import dev.tailwatch.refit.Freshness;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.SharedReader;
import dev.tailwatch.wire.kafka.Tallies;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the result topics say, in bounded memory. History and diagnostics stay in Kafka, and only their places are kept. */
public final class Results implements AutoCloseable {
    private static final Set<Topic> TOPICS =
            Set.of(Topic.ASSESSMENTS, Topic.HISTORY, Topic.DIAGNOSTICS, Topic.ALERTS, Topic.REJECTS);
    private static final int REJECT_BYTES = 4 << 20;
    private static final int POINTS_IN_ALL = 600_000;
    private static final int MOST_POINTS = 256;
    private static final int FEWEST_POINTS = 32;
    private static final int PATIENCE_SECONDS = 3;

    public final AlertBoard alerts = new AlertBoard();
    public final Recent<byte[]> rejects = new Recent<>(REJECT_BYTES, json -> json.length);
    public final Changes changes = new Changes();
    public final SettingsHistory settingsHistory;

    private final Map<String, PackedAssessment> assessments = new ConcurrentSkipListMap<>();
    private final Map<String, HistoryIndex> histories = new ConcurrentHashMap<>();
    private final Map<String, RecordPosition> diagnostics = new ConcurrentHashMap<>();
    private final Tallies tallies;
    private final Freshness freshness;
    private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    private final Cluster cluster;
    private final RecordFetcher fetcher;
    private final SharedReader reader;

    /** Subscribes, so {@code reader} must not have started. */
    public Results(Cluster cluster, SharedReader reader, LiveSettings settings) {
        this.cluster = cluster;
        this.reader = reader;
        fetcher = new RecordFetcher(cluster);
        tallies = new Tallies(cluster);
        settingsHistory = new SettingsHistory(cluster, reader, settings, changes::portfolio);
        freshness = new Freshness(settings);
        reader.subscribe(TOPICS, this::accept);
        // After the figures, so that the old ones are never taken for current.
        reader.subscribe(Set.of(Topic.ASSESSMENTS, Topic.STATUS), freshness::take);
        reader.subscribe(Set.of(Topic.STATUS), tallies::take);
    }

    private void accept(Topic topic, ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (record.value() == null) {
            forget(topic, key);
        } else if (topic == Topic.DIAGNOSTICS) {
            diagnostics.put(key, RecordPosition.of(record));
            changes.diagnostics(key);
        } else {
            try {
                keep(topic, key, cluster.codec().json(topic, record.value()), record);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void keep(Topic topic, String key, byte[] json, ConsumerRecord<?, ?> record) throws IOException {
        switch (topic) {
            case ASSESSMENTS -> {
                Instant written = Instant.ofEpochMilli(record.timestamp());
                assessments.put(key, new PackedAssessment(key, written, having("measures", json), deflater));
                changes.portfolio(key);
            }
            case HISTORY -> {
                PointSummary point = PointSummary.read(json);
                int capacity = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, POINTS_IN_ALL / (histories.size() + 1)));
                histories
                        .computeIfAbsent(key, name -> new HistoryIndex())
                        .add(RecordPosition.of(record), point, capacity);
                changes.portfolio(key);
            }
            case ALERTS -> changes.alert(alerts.accept(json));
            case REJECTS -> rejects.add(having("cause", json));
            default -> throw new IllegalArgumentException(topic + " is not followed");
        }
    }

    /** These bytes are served unparsed inside arrays, where one stray record would spoil the answer for all. */
    private static byte[] having(String field, byte[] json) throws IOException {
        boolean found = false;
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            parser.nextToken();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                found |= name.equals(field);
                parser.nextToken();
                parser.skipChildren();
            }
            if (!found || parser.nextToken() != null) {
                throw new IOException("It is not one JSON object with the field " + field + ".");
            }
        }
        return json;
    }

    private void forget(Topic topic, String key) {
        switch (topic) {
            case ASSESSMENTS -> {
                assessments.remove(key);
                changes.portfolio(key);
            }
            case DIAGNOSTICS -> diagnostics.remove(key);
            default -> {}
        }
    }

    public boolean caughtUp() {
        CompletableFuture<Void> read = read();
        return read.isDone() && !read.isCompletedExceptionally();
    }

    private CompletableFuture<Void> read() {
        return reader.caughtUp(
                Stream.concat(TOPICS.stream(), Stream.of(Topic.STATUS)).toArray(Topic[]::new));
    }

    /** Half-read topics would show old figures, or no alerts, as if they were the present. */
    public void requireCaughtUp() throws InterruptedException {
        try {
            read().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException | ExecutionException | CancellationException e) {
            throw Problem.unavailable("This instance has not yet read the result topics. Try again shortly.");
        }
    }

    /** Why the topics are no longer read, if they are not. */
    public @Nullable Throwable failure() {
        return reader.failure();
    }

    /** By name. */
    public List<PackedAssessment> assessments() {
        return List.copyOf(assessments.values());
    }

    /** All for null; otherwise one or none. */
    public List<PackedAssessment> assessments(@Nullable String portfolio) {
        return portfolio == null
                ? assessments()
                : Stream.ofNullable(assessments.get(portfolio)).toList();
    }

    public PackedAssessment require(String portfolio) {
        PackedAssessment assessment = assessments.get(portfolio);
        if (assessment == null) {
            throw new Problem(
                    HttpStatus.NOT_FOUND,
                    "No portfolio is named " + Text.quoted(portfolio) + ". /api/portfolios lists those with claims.");
        }
        return assessment;
    }

    public HistoryIndex historyIndex(String portfolio) {
        return histories.getOrDefault(portfolio, new HistoryIndex());
    }

    /** The JSON of those of these history points that the topic still holds. */
    public List<byte[]> history(List<RecordPosition> places) {
        return fetcher.fetch(Topic.HISTORY, places);
    }

    public byte[] diagnostics(String portfolio) {
        RecordPosition place = diagnostics.get(portfolio);
        if (place == null) {
            return "{}".getBytes(UTF_8);
        }
        return fetcher.fetch(Topic.DIAGNOSTICS, List.of(place)).stream()
                .findFirst()
                .orElseThrow(() -> Problem.unavailable("The diagnostics have just been replaced. Try again."));
    }

    /** Forgets the points that the history topic's size limit has removed. */
    public void dropExpiredHistory() {
        Map<Integer, Long> starts = fetcher.starts(Topic.HISTORY);
        histories
                .values()
                .forEach(
                        index -> index.dropWhile(place -> place.offset() < starts.getOrDefault(place.partition(), 0L)));
    }

    Optional<String> whyStale(String portfolio, long nowMillis) {
        return freshness.whyStale(portfolio, nowMillis);
    }

    public Tally tally() {
        return tallies.total();
    }

    /** Close the reader first. */
    @Override
    public void close() {
        settingsHistory.close();
        fetcher.close();
        deflater.end();
    }
}
