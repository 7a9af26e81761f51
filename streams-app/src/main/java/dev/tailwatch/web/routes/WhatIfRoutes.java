package dev.tailwatch.web.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.event.ClaimJson;
import dev.tailwatch.intake.event.EventField;
import dev.tailwatch.intake.feed.Currencies;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.NearestName;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.web.http.Access;
import dev.tailwatch.web.http.Body;
import dev.tailwatch.web.http.HttpSettings;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.http.Replies;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.whatif.BreachSearch;
import dev.tailwatch.whatif.Scenario;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** The routes that answer from a copy of the stored claims: what-ifs, and the look-up of a claim. */
public final class WhatIfRoutes {
    private static final int MAX_BYTES = 1 << 20;
    private static final String EXAMPLE =
            "{\"settings\": {\"window\": \"5 years\"}, \"claims\": [{\"amount\": 5000000}]}";

    private final Cluster cluster;
    private final Peers peers;
    private final Results results;
    private final Overrides overrides;
    private final Currencies currencies;
    private final RequestQueue queue;
    private final ClaimLookup lookup;

    public WhatIfRoutes(Cluster cluster, LiveSettings settings, Peers peers, Results results, HttpSettings limits) {
        this.cluster = cluster;
        this.peers = peers;
        this.results = results;
        overrides = new Overrides(settings);
        currencies = Currencies.of(settings.file());
        queue = new RequestQueue(limits.whatIfTime, limits.whatIfBytes);
        lookup = new ClaimLookup(cluster, settings, peers, queue);
    }

    public void addTo(RoutesConfig routes) {
        routes.post(Access.WHAT_IF, context -> answer(context, Scenario::assessment));
        routes.post(Access.REVERSE_WHAT_IF, context -> answer(context, BreachSearch::of));
        lookup.addTo(routes);
    }

    private void answer(Context context, Function<Scenario, Object> question)
            throws IOException, InterruptedException, ExecutionException, TimeoutException {
        ObjectNode body = JsonBody.read(
                new Body(context, MAX_BYTES, "1 MB for a what-if. For more, run tailwatch analyze on an export."),
                EXAMPLE);
        checkParts(body);
        String portfolio = SettingsRoutes.portfolio(context);
        results.requireCaughtUp();
        LocalDate asOf =
                Objects.requireNonNullElse(results.require(portfolio).read().asOf(), Days.today());
        PortfolioSettings settings = overrides.tried(
                portfolio, body.get("settings") instanceof ObjectNode keys ? keys : Json.MAPPER.createObjectNode());
        JsonNode events = body.path("claims");
        List<ClaimUpdate> updates = new ArrayList<>();
        forEach(events.size(), index -> updates.add(update(events.get(index), index, portfolio, asOf)));
        Replies.json(context, queue.run(allowance -> {
            Scenario scenario = Scenario.read(cluster, peers, portfolio, settings, allowance);
            change(scenario, events, updates);
            return question.apply(scenario);
        }));
    }

    private static void change(Scenario scenario, JsonNode events, List<ClaimUpdate> updates) {
        Map<Integer, LocalDate> added = new TreeMap<>();
        forEach(updates.size(), index -> {
            ClaimUpdate update = completed(updates.get(index), events.get(index), index, scenario);
            Claim claim = update.claim();
            if (claim != null && scenario.claim(claim.id()) == null) {
                added.put(index, claim.occurred().date());
            }
            scenario.apply(update);
        });
        if (added.isEmpty()) {
            return;
        }
        Set<LocalDate> outside = scenario.outsideWindow(added.values());
        forEach(updates.size(), index -> {
            LocalDate day = added.get(index);
            if (day != null && outside.contains(day)) {
                throw new InvalidClaimException("Its loss date " + day
                        + " is outside the window, so it would not be fitted. Give a later date, or a longer window.");
            }
        });
    }

    /** A claim with no id must replace none, and a revision with no loss date must not move. */
    private static ClaimUpdate completed(ClaimUpdate update, JsonNode given, int index, Scenario scenario) {
        Claim claim = update.claim();
        if (claim == null) {
            return update;
        }
        ClaimId id = given.has(EventField.CLAIM_ID.key)
                ? claim.id()
                : scenario.unusedId(claim.id().source(), index + 1);
        Claim stored = scenario.claim(id);
        LossDate occurred =
                stored == null || given.has(EventField.OCCURRED_AT.key) ? claim.occurred() : stored.occurred();
        return new ClaimUpdate(
                id,
                update.version(),
                new Claim(id, claim.portfolio(), occurred, claim.amount(), claim.details()),
                update.transactionId());
    }

    /** A misspelt part would otherwise be answered as if nothing had changed. */
    private static void checkParts(ObjectNode body) {
        for (Map.Entry<String, JsonNode> part : body.properties()) {
            JsonNode value = part.getValue();
            boolean sound = switch (part.getKey()) {
                case "settings" -> value.isNull() || value.isObject();
                case "claims" -> value.isNull() || value.isArray();
                default -> false;
            };
            if (!sound) {
                throw Problem.badRequest("The body's " + Text.quoted(part.getKey())
                        + " is not understood. Send an object of settings and an array of claims, such as " + EXAMPLE
                        + ".");
            }
        }
    }

    private ClaimUpdate update(JsonNode given, int index, String portfolio, LocalDate asOf) {
        if (!(given instanceof ObjectNode fields)) {
            throw new InvalidClaimException("It is not an object. Write it like {\"amount\": 5000000}.");
        }
        fields.fieldNames().forEachRemaining(WhatIfRoutes::checkField);
        ObjectNode event = Json.MAPPER
                .createObjectNode()
                .put(EventField.CLAIM_ID.key, "what-if-" + (index + 1))
                .put(EventField.PORTFOLIO.key, portfolio)
                .put(EventField.OCCURRED_AT.key, asOf.toString())
                .setAll(fields);
        return currencies.inBase(ClaimJson.read(Json.bytes(event)));
    }

    /** A feed may carry other fields. Here a misspelt one would quietly take its default. */
    private static void checkField(String name) {
        List<String> known =
                Stream.of(EventField.values()).map(field -> field.key).toList();
        if (!known.contains(name)) {
            throw new InvalidClaimException(Text.quoted(name) + " is not a field of a claim. Did you mean "
                    + NearestName.to(name, known) + "?");
        }
    }

    private static void forEach(int claims, IntConsumer step) {
        for (int index = 0; index < claims; index++) {
            try {
                step.accept(index);
            } catch (InvalidClaimException e) {
                throw Problem.badRequest("claims[" + index + "]: " + e.cause());
            }
        }
    }
}
