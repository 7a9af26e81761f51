package dev.tailwatch.claim;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * What one portfolio sees of an update: the claim it must take out and the claim it must put in. A move between
 * portfolios is two changes.
 *
 * @param fromFeed false if the monitor made the change by itself, as when a claim expires, so that it ends no silence
 */
public record ClaimChange(@Nullable Claim before, @Nullable Claim after, boolean fromFeed) implements LedgerOutput {

    /** No change of a claim, but a request to remove the portfolio if it is empty by then. */
    public static final ClaimChange REMOVAL = new ClaimChange(null, null);

    /** A change that the feed made. */
    public ClaimChange(@Nullable Claim before, @Nullable Claim after) {
        this(before, after, true);
    }

    public boolean isRemoval() {
        return before == null && after == null;
    }

    /** The claim as it now stands, or as it stood before it left. */
    public Claim claim() {
        return after != null ? after : requireNonNull(before);
    }

    /** The larger of the old and the new amount: a large claim matters both when it comes and when it goes. */
    public double size() {
        return Math.max(before == null ? 0 : before.amount(), after == null ? 0 : after.amount());
    }
}
