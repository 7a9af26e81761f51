package dev.tailwatch.ledger.stored;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The claims that a file is compared with: the monitor's, or those of the files before it. */
public interface HeldClaims {
    /** The claims that count, each with its version. */
    void forEachClaim(BiConsumer<Claim, @Nullable Long> visitor);

    /** The payments and opening balance that add up to a claim. None where only totals are ever kept. */
    List<ClaimUpdate> parts(ClaimId id);

    /** The one of its {@link #parts} that an update would replace or, if it has none, the claim's state. */
    @Nullable
    ClaimUpdate counterpart(ClaimUpdate update);

    /** The payments that count, without opening balances. */
    void forEachPayment(Consumer<ClaimUpdate> visitor);
}
