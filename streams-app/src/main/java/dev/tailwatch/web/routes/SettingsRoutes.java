package dev.tailwatch.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.assessment.measure.MeasureGroups;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.Names;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.web.http.Access;
import dev.tailwatch.web.http.Body;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.http.Replies;
import dev.tailwatch.web.http.Requests;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.web.results.SettingsHistory;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Topic;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Reads and changes a portfolio's settings. A change goes through the settings topic, so every instance gets it. */
public final class SettingsRoutes implements AutoCloseable {
    private static final String PATH = "/api/portfolios/{name}/settings";
    private static final int MAX_BYTES = 64 * 1024;
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    record View(
            String portfolio,
            JsonNode effective,
            JsonNode override,
            JsonNode file,
            Set<String> measures,
            List<String> keys,
            @Nullable String refused) {}

    private final Cluster cluster;
    private final LiveSettings settings;
    private final Results results;
    private final Overrides overrides;
    private final SettingsHistory history;
    private final Lock editing = new ReentrantLock(true);
    private volatile @Nullable KafkaProducer<byte[], byte[]> producer;

    public SettingsRoutes(Cluster cluster, LiveSettings settings, Results results) {
        history = results.settingsHistory;
        this.cluster = cluster;
        this.settings = settings;
        this.results = results;
        overrides = new Overrides(settings);
    }

    public void addTo(RoutesConfig routes) {
        routes.get(PATH, context -> Replies.json(context, view(portfolio(context))));
        routes.get(PATH + "/history", context -> Replies.list(context, history.of(portfolio(context)), json -> json));
        routes.put(PATH, context -> {
            ObjectNode patch = JsonBody.read(
                    new Body(context, MAX_BYTES, "64 KB for a portfolio's settings."), "{\"capital\": 500}");
            edit(context, override -> overrides.merge(portfolio(context), override, patch));
        });
        routes.delete(PATH, context -> edit(context, ObjectNode::removeAll));
    }

    private View view(String portfolio) {
        PortfolioSettings effective = settings.of(portfolio);
        Set<String> measures = new LinkedHashSet<>(MeasureGroups.names(effective));
        results.assessments(portfolio)
                .forEach(latest -> measures.addAll(latest.read().measures().keySet()));
        return new View(
                portfolio,
                keys(effective),
                overrides.of(portfolio),
                keys(settings.file().of(portfolio)),
                measures,
                effective.keys(),
                settings.refusals().get(portfolio));
    }

    /** One edit at a time, so that each merges into the result of the last. */
    private void edit(Context context, UnaryOperator<ObjectNode> change)
            throws InterruptedException, ExecutionException {
        String portfolio = portfolio(context);
        if (!editing.tryLock(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw Problem.unavailable(
                    "Other changes of settings are waiting for Kafka. Nothing was changed. Try again.");
        }
        try {
            ObjectNode override = change.apply(overrides.of(portfolio));
            String json = override.isEmpty() ? null : override.toString();
            if (json != null) {
                settings.validate(portfolio, json);
            }
            apply(portfolio, json, Access.tokenName(context));
            results.changes.portfolio(portfolio);
            Replies.json(context, view(portfolio));
        } finally {
            editing.unlock();
        }
    }

    private void apply(String portfolio, @Nullable String json, @Nullable String tokenName)
            throws InterruptedException, ExecutionException {
        if (producer == null) {
            producer = cluster.producer();
        }
        long before = settings.version();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        Future<RecordMetadata> sent = producer.send(new ProducerRecord<>(
                cluster.name(Topic.SETTINGS),
                null,
                portfolio.getBytes(UTF_8),
                json == null ? null : json.getBytes(UTF_8),
                List.of(SettingsHistory.author(tokenName))));
        while (settings.version() == before || !Objects.equals(settings.override(portfolio), json)) {
            if (sent.isDone()) {
                sent.get();
            }
            if (System.nanoTime() - deadline > 0) {
                throw Problem.unavailable(
                        "The change was sent but is not in force here. Kafka may be slow, or another change came after it. Read the settings again.");
            }
            Thread.sleep(10);
        }
    }

    private static ObjectNode keys(PortfolioSettings settings) {
        return Json.read(settings.json().getBytes(UTF_8), ObjectNode.class);
    }

    static String portfolio(Context context) {
        String name = Names.normal(Requests.portfolio(context));
        if (name.isBlank() || name.length() > ClaimLimits.MAX_TEXT_LENGTH) {
            throw Problem.badRequest(
                    "A portfolio's name must have 1 to " + ClaimLimits.MAX_TEXT_LENGTH + " characters.");
        }
        return name;
    }

    @Override
    public void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }
}
