package dev.tailwatch.wire;

/** What one task has done, field for field as {@code Tally.avsc} documents it. The latest of each task add up. */
public record Tally(long applied, long ignored, long rejected, long moved, long pendingRefits, long catchingUp) {
    public static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0);

    public Tally plus(Tally other) {
        return new Tally(
                applied + other.applied,
                ignored + other.ignored,
                rejected + other.rejected,
                moved + other.moved,
                pendingRefits + other.pendingRefits,
                catchingUp + other.catchingUp);
    }
}
