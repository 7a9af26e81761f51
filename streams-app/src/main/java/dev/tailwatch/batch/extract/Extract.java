package dev.tailwatch.batch.extract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.intake.feed.Currencies;
import dev.tailwatch.intake.file.ClaimFile;
import dev.tailwatch.intake.file.RejectedIds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which claims and payments some files have, and which portfolios of which sources they speak of. */
public final class Extract {
    /** Stands for any payment of a claim. No transaction id has a NUL. */
    private static final String SOME_PAYMENT = "\0";

    private static final String WITHDRAWAL = "\0withdrawn";

    /** One source's claims in one portfolio. */
    record Scope(String source, String portfolio) {
        static Scope of(Claim claim) {
            return new Scope(claim.id().source(), claim.portfolio());
        }
    }

    private final Currencies currencies;
    private final Fingerprints present = new Fingerprints();
    private final Map<Scope, Double> totals = new HashMap<>();
    private final Set<String> sources = new HashSet<>();
    private final Map<Scope, DatesAndAmounts> unnumbered = new HashMap<>();
    private final List<RejectedIds> rejected = new ArrayList<>();

    public Extract(Currencies currencies) {
        this.currencies = currencies;
    }

    /** Takes in a file, which must then be read into the sink that this returns. */
    public Consumer<ClaimUpdate> sinkFor(ClaimFile file) {
        rejected.add(file.rejectedIds());
        return update -> {
            present.add(fingerprint(update.id(), update.transactionId()));
            if (update.transactionId() != null) {
                present.add(fingerprint(update.id(), SOME_PAYMENT));
            }
            sources.add(update.id().source());
            Claim claim = update.claim();
            if (claim == null) {
                present.add(fingerprint(update.id(), WITHDRAWAL));
            } else {
                Claim converted = inBase(claim);
                double amount = converted == null ? 0 : converted.amount();
                totals.merge(
                        Scope.of(claim), update.transactionId() == null ? Math.max(0, amount) : amount, Double::sum);
                if (!file.hasIds()) {
                    if (converted == null) {
                        file.rejectedIds().add(null);
                    } else {
                        unnumbered
                                .computeIfAbsent(Scope.of(claim), scope -> new DatesAndAmounts())
                                .add(converted);
                    }
                }
            }
        };
    }

    /** Null if it has no rate, and so will be rejected. */
    @Nullable
    Claim inBase(Claim claim) {
        try {
            return currencies.inBase(ClaimUpdate.of(claim, null)).claim();
        } catch (InvalidClaimException noRate) {
            return null;
        }
    }

    boolean speaksOf(String source) {
        return sources.contains(source);
    }

    boolean speaksOf(Claim claim) {
        return totals.containsKey(Scope.of(claim));
    }

    /** Of all its rows there, in the base currency, so it is too high if some are revisions of others. */
    double total(Scope scope) {
        return totals.getOrDefault(scope, 0.0);
    }

    boolean hasClaim(ClaimId id) {
        return present.contains(fingerprint(id, null)) || present.contains(fingerprint(id, SOME_PAYMENT));
    }

    /** It gives the claim's amount, and none of its payments. */
    boolean hasOnlyTotal(ClaimId id) {
        return present.contains(fingerprint(id, null))
                && !present.contains(fingerprint(id, SOME_PAYMENT))
                && !present.contains(fingerprint(id, WITHDRAWAL));
    }

    boolean hasPart(ClaimUpdate part) {
        return present.contains(fingerprint(part.id(), part.transactionId()));
    }

    boolean hasRejected(ClaimId id) {
        return rejected.stream().anyMatch(ids -> ids.contains(id));
    }

    /** Some rejected row could be that of any claim. */
    boolean hasUnknownRejects() {
        return !rejected.stream().allMatch(RejectedIds::isComplete);
    }

    /** The claims of files with no ids. */
    Map<Scope, DatesAndAmounts> unnumbered() {
        return unnumbered;
    }

    private static long fingerprint(ClaimId id, @Nullable String transactionId) {
        return ClaimId.hash(
                (id.key() + '\0' + Objects.requireNonNullElse(transactionId, ClaimUpdate.WHOLE_CLAIM)).getBytes(UTF_8));
    }
}
