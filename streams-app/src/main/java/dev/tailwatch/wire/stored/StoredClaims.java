package dev.tailwatch.wire.stored;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.schema.stored.StoredChange;
import dev.tailwatch.schema.stored.StoredClaim;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Claims and their changes to and from their stored forms. */
public final class StoredClaims {
    public static final StoredFormat<StoredClaim> CLAIM =
            new StoredFormat<>(StoredClaim::new, StoredClaim::customEncode, StoredClaim::customDecode);

    public static final StoredFormat<StoredChange> CHANGE =
            new StoredFormat<>(StoredChange::new, StoredChange::customEncode, StoredChange::customDecode);

    private StoredClaims() {}

    public static StoredClaim store(Claim claim) {
        ClaimDetails details = claim.details();
        LocalDate reported = details.reportedAt();
        return new StoredClaim(
                claim.portfolio(),
                claim.occurred().day(),
                claim.occurred().precision() == LossDate.Precision.YEAR,
                claim.amount(),
                reported == null ? null : (int) reported.toEpochDay(),
                details.currency(),
                details.eventId(),
                details.limit(),
                details.truncationBound(),
                details.components(),
                details.deductible(),
                periodMonths(claim.occurred()));
    }

    public static @Nullable StoredClaim storeOrNull(@Nullable Claim claim) {
        return claim == null ? null : store(claim);
    }

    public static StoredChange store(ClaimChange change) {
        return new StoredChange(
                ByteBuffer.wrap(
                        change.isRemoval() ? new byte[0] : change.claim().id().toBytes()),
                storeOrNull(change.before()),
                storeOrNull(change.after()),
                change.fromFeed());
    }

    public static Claim claim(ClaimId id, StoredClaim stored) {
        Integer reported = stored.getReportedDay();
        return new Claim(
                id,
                stored.getPortfolio(),
                lossDate(stored.getOccurredDay(), stored.getYearOnly(), stored.getPeriodMonths()),
                stored.getAmount(),
                new ClaimDetails(
                        reported == null ? null : LocalDate.ofEpochDay(reported),
                        stored.getCurrency(),
                        stored.getEventId(),
                        stored.getLimit(),
                        stored.getTruncationBound(),
                        stored.getComponents(),
                        stored.getDeductible()));
    }

    public static @Nullable Claim claimOrNull(ClaimId id, @Nullable StoredClaim stored) {
        return stored == null ? null : claim(id, stored);
    }

    public static ClaimChange change(StoredChange stored) {
        byte[] identity = StoredFormat.bytes(stored.getIdentity());
        if (identity.length == 0) {
            return ClaimChange.REMOVAL;
        }
        ClaimId id = ClaimId.fromBytes(identity, 0, identity.length);
        return new ClaimChange(
                claimOrNull(id, stored.getBefore()), claimOrNull(id, stored.getAfter()), stored.getFromFeed());
    }

    /** A year has a flag of its own, from the first format. */
    public static int periodMonths(LossDate date) {
        return date.precision() == LossDate.Precision.YEAR ? 0 : date.precision().months;
    }

    public static LossDate lossDate(int day, boolean yearOnly, int periodMonths) {
        return new LossDate(yearOnly ? LossDate.Precision.YEAR : LossDate.Precision.ofMonths(periodMonths), day);
    }
}
