package dev.tailwatch.claim;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one valid input says: the new state of a claim, or that it is withdrawn.
 *
 * @param claim null for a withdrawal
 * @param transactionId in a feed of payments, the one payment that this update is about
 */
public record ClaimUpdate(
        ClaimId id,
        @Nullable Long version,
        @Nullable Claim claim,
        @Nullable String transactionId) {

    /** In a feed of payments, stands for the claim itself: its opening balance, or its withdrawal with all payments. */
    public static final String WHOLE_CLAIM = "";

    /** Marks a {@link #lapse}. Every other version is higher. */
    private static final Long LAPSED = Long.MIN_VALUE;

    public ClaimUpdate {
        if (transactionId != null) {
            ClaimLimits.checkText("transaction_id", transactionId);
        }
    }

    public ClaimUpdate(ClaimId id, @Nullable Long version, @Nullable Claim claim) {
        this(id, version, claim, null);
    }

    public ClaimUpdate inTransaction(@Nullable String transaction) {
        return new ClaimUpdate(id, version, claim, transaction);
    }

    public static ClaimUpdate of(Claim claim, @Nullable Long version) {
        return new ClaimUpdate(claim.id(), version, claim);
    }

    public static ClaimUpdate withdrawal(ClaimId id, @Nullable Long version) {
        return new ClaimUpdate(id, version, null);
    }

    /**
     * The withdrawal of a claim or payment that an extract no longer has. It overrules any version sent before it, and
     * none sent after it, so that what returns in a later extract counts again.
     */
    public ClaimUpdate lapse() {
        return new ClaimUpdate(id, LAPSED, null, transactionId);
    }

    /** The transaction id, which is {@link #WHOLE_CLAIM} if there is none. */
    public String transaction() {
        return Objects.requireNonNullElse(transactionId, WHOLE_CLAIM);
    }

    /** A payment that counts: neither a withdrawal nor an opening balance. */
    public boolean isPayment() {
        return claim != null && transactionId != null && !transactionId.equals(WHOLE_CLAIM);
    }

    public boolean isLapse() {
        return claim == null && LAPSED.equals(version);
    }

    /**
     * The state to keep when this update arrives after {@code current}, or null if it is a repeat or stale.
     *
     * <p>The highest version wins. Without two versions to compare, the later arrival wins and inherits the version
     * seen so far, so that an older one stays stale.
     */
    public @Nullable ClaimUpdate superseding(ClaimUpdate current) {
        if (isLapse() || current.isLapse()) {
            return equals(current) ? null : this;
        }
        if (version == null) {
            return Objects.equals(claim, current.claim)
                    ? null
                    : new ClaimUpdate(id, current.version, claim, transactionId);
        }
        if (current.version == null || version > current.version) {
            return this;
        }
        return version.equals(current.version) && TieBreak.beats(claim, current.claim) ? this : null;
    }
}
