package dev.tailwatch.web.routes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.Names;
import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.event.ClaimJson;
import dev.tailwatch.ledger.stored.LedgerCopy;
import dev.tailwatch.ledger.stored.StoredLedger;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.http.Replies;
import dev.tailwatch.web.http.Requests;
import dev.tailwatch.whatif.Allowance;
import dev.tailwatch.whatif.ClaimRole;
import dev.tailwatch.whatif.OverLimitException;
import dev.tailwatch.whatif.Scenario;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Cluster;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds stored claims: one by its identity, or several by a part of theirs. */
final class ClaimLookup {
    private static final int MOST_FOUND = 100;

    /**
     * @param claim as a claim event
     * @param reason why there is no role
     */
    record Found(
            JsonNode claim,
            String state,
            LocalDate receivedOn,
            @Nullable ClaimRole role,
            @Nullable String reason) {}

    private final Cluster cluster;
    private final StoredLedger ledger;
    private final LiveSettings settings;
    private final Peers peers;
    private final RequestQueue queue;

    ClaimLookup(Cluster cluster, LiveSettings settings, Peers peers, RequestQueue queue) {
        this.cluster = cluster;
        this.settings = settings;
        this.peers = peers;
        this.queue = queue;
        ledger = new StoredLedger(cluster);
    }

    void addTo(RoutesConfig routes) {
        routes.get("/api/claims", this::search);
        routes.get("/api/claims/{id}", context -> {
            ClaimId id = id(context);
            boolean anySource = Requests.query(context, "source") == null;
            Replies.json(context, queue.run(allowance -> describe(find(id, anySource, allowance), allowance)));
        });
    }

    private static ClaimId id(Context context) {
        try {
            return new ClaimId(normal(context, "source"), Names.normal(Requests.exact(context, "id")));
        } catch (InvalidClaimException e) {
            throw Problem.badRequest(e.cause());
        }
    }

    private static String normal(Context context, String parameter) {
        return Names.normal(Objects.toString(Requests.query(context, parameter), ""));
    }

    private LedgerEntry find(ClaimId id, boolean anySource, Allowance allowance) {
        LedgerEntry entry = ledger.find(id);
        if (entry == null && anySource) {
            ClaimId other = onlyNamesake(id, allowance);
            entry = other == null ? null : ledger.find(other);
        }
        if (entry == null) {
            throw new Problem(
                    HttpStatus.NOT_FOUND,
                    "No claim " + Text.quoted(id.id()) + " is stored"
                            + (anySource ? "" : " from the source " + Text.quoted(id.source()))
                            + ". Search with /api/claims?q=, or look for it in /api/rejects.");
        }
        return entry;
    }

    private @Nullable ClaimId onlyNamesake(ClaimId id, Allowance allowance) {
        List<ClaimId> found = new ArrayList<>();
        try (LedgerCopy claims = ledger.claims(claim -> claim.id().id().equals(id.id()), allowance::checkTime)) {
            claims.forEachClaim((claim, version) -> {
                if (!found.isEmpty()) {
                    throw new Problem(
                            HttpStatus.CONFLICT,
                            "Several sources have a claim " + Text.quoted(id.id()) + ", such as "
                                    + Text.quoted(found.get(0).source()) + " and "
                                    + Text.quoted(claim.id().source()) + ". Choose one with ?source=.");
                }
                found.add(claim.id());
            });
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private Found describe(LedgerEntry entry, Allowance allowance)
            throws InterruptedException, ExecutionException, TimeoutException {
        JsonNode event = Json.read(ClaimJson.write(entry.update()), JsonNode.class);
        LocalDate received = LocalDate.ofEpochDay(entry.receivedDay());
        Claim claim = entry.standing();
        if (entry.update().claim() == null) {
            return new Found(event, "withdrawn", received, null, "The claim is withdrawn, and is in no figure.");
        }
        if (claim == null) {
            return new Found(event, "expired", received, null, "The claim is past retention, and is in no figure.");
        }
        try {
            Scenario now = Scenario.read(cluster, peers, claim.portfolio(), settings.of(claim.portfolio()), allowance);
            return new Found(event, "stored", received, ClaimRole.of(claim, now), null);
        } catch (OverLimitException e) {
            return new Found(event, "stored", received, null, e.getMessage());
        }
    }

    private void search(Context context)
            throws IOException, InterruptedException, ExecutionException, TimeoutException {
        String text = normal(context, "q");
        if (text.isBlank() || text.length() > ClaimLimits.MAX_TEXT_LENGTH) {
            throw Problem.badRequest("Give q, a part of a claim's id or event, of 1 to " + ClaimLimits.MAX_TEXT_LENGTH
                    + " characters. /api/export/claims.jsonl has every claim.");
        }
        String portfolio = normal(context, "portfolio");
        Replies.array(context, queue.run(allowance -> best(text, portfolio, allowance)), ClaimJson::write);
    }

    /** Those with exactly this id first, then the largest. */
    private List<ClaimUpdate> best(String text, String portfolio, Allowance allowance) {
        Pattern part = Pattern.compile(text, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        Predicate<Claim> matches = claim -> (portfolio.isEmpty() || portfolio.equals(claim.portfolio()))
                && (part.matcher(claim.id().id()).find()
                        || part.matcher(Objects.toString(claim.details().eventId(), ""))
                                .find());
        TreeMap<Claim, ClaimUpdate> best = new TreeMap<>(
                Comparator.comparing((Claim claim) -> !claim.id().id().equals(text))
                        .thenComparingDouble(claim -> -claim.amount())
                        .thenComparing(claim -> claim.id().key()));
        try (LedgerCopy claims = ledger.claims(matches, allowance::checkTime)) {
            claims.forEachClaim((claim, version) -> {
                allowance.checkTime();
                best.put(claim, ClaimUpdate.of(claim, version));
                if (best.size() > MOST_FOUND) {
                    best.pollLastEntry();
                }
            });
        }
        return List.copyOf(best.values());
    }
}
