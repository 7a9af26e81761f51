package dev.tailwatch.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.Names;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.LiveSettings.InForce;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.web.http.Access;
import dev.tailwatch.web.http.Body;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.http.Replies;
import dev.tailwatch.web.http.Requests;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.web.results.SettingsChange;
import dev.tailwatch.web.results.SettingsHistory;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.SettingsTopic;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and changes a portfolio's settings. A change goes through the settings topic, so every instance gets it. */
public final class SettingsRoutes {
    private static final String PATH = "/api/portfolios/{name}/settings";
    private static final int MAX_BYTES = 64 * 1024;

    /** The revision, counted from 0 for none, and a hash that tells when the settings file has changed under it. */
    private static final Pattern TAG = Pattern.compile("(\\d{1,18})-\\p{XDigit}+");

    record View(
            String portfolio,
            JsonNode effective,
            JsonNode override,
            JsonNode file,
            Set<String> measures,
            List<String> keys,
            @Nullable String refused,
            String etag) {}

    private final SettingsTopic topic;
    private final LiveSettings settings;
    private final Results results;
    private final Overrides overrides;
    private final SettingsHistory history;

    public SettingsRoutes(SettingsTopic topic, Results results) {
        history = results.settingsHistory;
        this.topic = topic;
        settings = topic.settings();
        this.results = results;
        overrides = new Overrides(settings);
    }

    public void addTo(RoutesConfig routes) {
        routes.get(PATH, context -> answer(context, portfolio(context)));
        routes.get(PATH + "/history", context -> Replies.list(context, history.of(portfolio(context)), json -> json));
        routes.put(PATH, context -> {
            ObjectNode patch = JsonBody.read(
                    new Body(context, MAX_BYTES, "64 KB for a portfolio's settings."), "{\"capital\": 500}");
            edit(context, override -> overrides.merge(portfolio(context), override, patch));
        });
        routes.delete(PATH, context -> edit(context, ObjectNode::removeAll));
    }

    private void answer(Context context, String portfolio) throws IOException {
        View view = view(portfolio, settings.inForce(portfolio));
        // Past Javalin, which would answer If-None-Match with 304 although the measures or a refusal had changed.
        context.header("ETag", view.etag)
                .contentType("application/json")
                .res()
                .getOutputStream()
                .write(Json.bytes(view));
    }

    private View view(String portfolio, InForce inForce) {
        PortfolioSettings effective = inForce.settings();
        Set<String> measures = new LinkedHashSet<>(Study.measuresOf(effective));
        results.assessments(portfolio)
                .forEach(latest -> measures.addAll(latest.read().measures().keySet()));
        return new View(
                portfolio,
                keys(effective),
                overrides.of(portfolio, inForce.override()),
                keys(settings.file().of(portfolio)),
                measures,
                effective.keys(),
                settings.refusals().get(portfolio),
                '"' + tag(inForce) + '"');
    }

    private static String tag(InForce inForce) {
        return (inForce.revision() + 1) + "-"
                + Integer.toHexString(inForce.settings().json().hashCode());
    }

    private void edit(Context context, UnaryOperator<ObjectNode> change)
            throws InterruptedException, ExecutionException, TimeoutException, IOException {
        String portfolio = portfolio(context);
        topic.change(portfolio, SettingsHistory.author(Access.tokenName(context)), inForce -> {
            requireMatch(context, portfolio, inForce);
            ObjectNode override = change.apply(overrides.of(portfolio, inForce.override()));
            if (override.isEmpty()) {
                return null;
            }
            settings.validate(portfolio, override.toString());
            return override.toString();
        });
        answer(context, portfolio);
    }

    private void requireMatch(Context context, String portfolio, InForce inForce) {
        // A proxy that compresses marks a tag as weak, and a shell drops its quotes.
        List<String> tags = Collections.list(context.req().getHeaders("If-Match")).stream()
                .flatMap(header -> Stream.of(header.split(",", -1)))
                .map(tag -> tag.strip().replaceAll("^W/|\"", ""))
                .toList();
        if (tags.isEmpty() || tags.contains("*") || tags.contains(tag(inForce))) {
            return;
        }
        Matcher given = TAG.matcher(tags.get(0));
        Optional<List<SettingsChange.Key>> changes = given.matches()
                ? history.since(portfolio, Long.parseLong(given.group(1)) - 1, inForce.settings())
                : Optional.empty();
        String keys = changes.filter(all -> !all.isEmpty())
                .map(all -> all.stream().map(SettingsChange.Key::key).collect(Collectors.joining(", ", " (", ")")))
                .orElse("");
        Map<String, Object> members = new LinkedHashMap<>();
        changes.ifPresent(all -> members.put("changes", all));
        members.put("settings", view(portfolio, inForce));
        throw new Problem(
                HttpStatus.PRECONDITION_FAILED.getCode(),
                "The settings of " + Text.quoted(portfolio) + " have changed" + keys
                        + " since the ETag in If-Match was given, so this change was not made."
                        + " Read them again, and send it with the new ETag.",
                members);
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
}
