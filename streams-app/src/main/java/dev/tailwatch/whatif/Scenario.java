package dev.tailwatch.whatif;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.Failure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.batch.FailureLog;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.Text;
import dev.tailwatch.ledger.Retention;
import dev.tailwatch.ledger.stored.LedgerCopy;
import dev.tailwatch.ledger.stored.StoredLedger;
import dev.tailwatch.refit.Peers;
import dev.tailwatch.settings.GroupSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.wire.kafka.Cluster;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A copy of one portfolio under settings of the asker's choice, whose claims may be changed at will. For one thread. */
public final class Scenario {
    final String portfolio;
    final PortfolioSettings settings;
    private final ClaimTable claims;
    private final Peers peers;
    private final LocalDate today;
    private final Allowance allowance;
    private final FailureLog log = new FailureLog();
    private final Set<String> sources = new TreeSet<>();

    Scenario(
            String portfolio,
            PortfolioSettings settings,
            ClaimTable claims,
            Peers peers,
            LocalDate today,
            Allowance allowance) {
        this.portfolio = portfolio;
        this.settings = settings;
        this.claims = claims;
        this.peers = peers;
        this.today = today;
        this.allowance = allowance;
        claims.forEachClaim((claim, version) -> sources.add(claim.id().source()));
    }

    /** Starts from what the monitor has committed, so that every instance starts from the same. */
    public static Scenario read(
            Cluster cluster, Peers peers, String portfolio, PortfolioSettings settings, Allowance allowance)
            throws InterruptedException, ExecutionException, TimeoutException {
        ClaimTable table = new ClaimTable();
        if (settings.group() == null) {
            try (LedgerCopy copy = new StoredLedger(cluster)
                    .claims(claim -> portfolio.equals(claim.portfolio()), allowance::checkTime)) {
                copy.forEachClaim((claim, version) -> {
                    allowance.hold(claim);
                    table.apply(ClaimUpdate.of(claim, version));
                });
            }
        }
        return new Scenario(portfolio, settings, table, peers.copy(), Days.today(), allowance);
    }

    /** The claim as it now stands in the copy, if it does. */
    public @Nullable Claim claim(ClaimId id) {
        ClaimUpdate state = claims.get(id);
        return state == null ? null : state.claim();
    }

    /** The first of what-if-N, from this number on, that no claim has. */
    public ClaimId unusedId(String source, int from) {
        for (int number = from; ; number++) {
            ClaimId id = new ClaimId(source, "what-if-" + number);
            if (claims.get(id) == null && namesake(id) == null) {
                return id;
            }
        }
    }

    /** The source of a claim with this id, if the id names none and so may have been meant for that claim. */
    private @Nullable String namesake(ClaimId id) {
        allowance.checkTime();
        return id.sourceOrNull() != null || claim(id) != null
                ? null
                : sources.stream()
                        .filter(source -> claim(new ClaimId(source, id.id())) != null)
                        .findFirst()
                        .orElse(null);
    }

    /** Those of the loss dates that the window leaves out. */
    public Set<LocalDate> outsideWindow(Collection<LocalDate> days) {
        return study(study ->
                days.stream().filter(day -> !study.window().counts(day)).collect(Collectors.toSet()));
    }

    /**
     * Adds, revises or withdraws a claim.
     *
     * @throws InvalidClaimException if the update would not do what it says, and so leave the figures too good
     */
    public void apply(ClaimUpdate update) {
        Claim claim = update.claim();
        if (settings.group() != null) {
            throw new InvalidClaimException("A group has no claims of its own. Try the claim on one of its members.");
        }
        if (update.transactionId() != null) {
            throw new InvalidClaimException(
                    "It has a transaction_id. Give the claim's whole amount instead of a payment.");
        }
        if (claim != null) {
            claim.occurred().checkNotAfter(today);
            if (!claim.portfolio().equals(portfolio)) {
                throw new InvalidClaimException("It is for the portfolio " + Text.quoted(claim.portfolio())
                        + ". Leave the portfolio out, or withdraw the claim to take it out of this one.");
            }
        }
        String source = namesake(update.id());
        if (source != null) {
            throw new InvalidClaimException("The stored claim with this id has the source " + Text.quoted(source)
                    + ". Give that source to change it, or leave the id out to add a claim.");
        }
        ClaimChange change = claims.apply(update);
        if (change == null && update.version() != null) {
            throw new InvalidClaimException("The stored claim has this version or a later one. Leave the version out.");
        }
        if (claim == null && (change == null || change.before() == null)) {
            throw new InvalidClaimException(
                    "The portfolio has no such claim to withdraw. Check its claim_id and source.");
        }
    }

    public Assessment assessment() {
        return Failure.catching("the assessment", this::assess, failure -> {
            if (failure.cause() instanceof OverLimitException refusal) {
                throw refusal;
            }
            log.once(portfolio, List.of(failure));
            return Assessment.failed(portfolio, failure.what());
        });
    }

    private Assessment assess() {
        return study(study -> {
            for (String measure : study.names()) {
                allowance.checkTime();
                study.measure(measure);
            }
            return study.assessment();
        });
    }

    /** Reads a study of the claims as they now stand. */
    <T> T study(Function<Study, T> read) {
        allowance.checkTime();
        Book book = claims.book(portfolio, Retention.of(settings, today));
        GroupSettings group = settings.group();
        try (Study study = group == null
                ? new Study(book, settings, experienceWith(book), today)
                : Study.ofGroup(book, settings, peers.members(group.portfolios()), today)) {
            T result = read.apply(study);
            log.once(portfolio, study.failures());
            return result;
        }
    }

    /** The others' years as they are, and this portfolio's as they would be. */
    private List<Experience> experienceWith(Book book) {
        return Stream.concat(
                        peers.all().stream().filter(peer -> !peer.portfolio().equals(portfolio)),
                        Experience.of(book, settings, today).stream())
                .sorted(Comparator.comparing(Experience::portfolio))
                .toList();
    }
}
