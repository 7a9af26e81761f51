package dev.tailwatch.refit;

import java.time.Duration;

/** Decides whether a portfolio is still loading, so that nobody is paged about half of its claims. */
final class AlertHold {
    private static final int FEWEST_CHANGES = 20;
    private static final double GROWTH_A_SECOND = 0.01;
    private static final long SETTLE_MILLIS = 2_000;
    private static final long HICCUP_MILLIS = 3_000;

    private static final long EMPTY_MILLIS = 10_000;

    private long changes;
    private long decidedAt;
    private long firstChangeAt;
    private long lastChangeAt;
    private long heldSince;
    private long heldUntil;
    private boolean holding;

    void changeSeen(long now) {
        firstChangeAt = changes++ == 0 ? now : firstChangeAt;
        lastChangeAt = now;
    }

    /** Picks up a hold that a restart interrupted. */
    void resume(long now) {
        holding = true;
        heldSince = now;
        heldUntil = now + SETTLE_MILLIS;
        lastChangeAt = now;
    }

    /** The monitor stood still until now, so the quiet of that time does not show that a load has ended. */
    void stalled(long now) {
        if (holding) {
            heldUntil = Math.max(heldUntil, now + SETTLE_MILLIS);
        }
    }

    /**
     * Decides for a refit now. A feed changes a small share of a portfolio each second, and a load a large one.
     *
     * @param claims how many the portfolio had at the previous refit
     * @param behind whether the monitor as a whole has a backlog
     * @param empty whether the portfolio has no claims now, which may be only until the rest of a load comes
     */
    void decide(long now, long claims, boolean behind, boolean empty, Duration maxHold) {
        if (behind) {
            heldUntil = now + SETTLE_MILLIS;
        } else if (looksLikeLoad(now, claims)) {
            heldUntil = Math.max(heldUntil, lastChangeAt + SETTLE_MILLIS);
        }
        if (empty) {
            heldUntil = Math.max(heldUntil, lastChangeAt + EMPTY_MILLIS);
        }
        changes = 0;
        decidedAt = now;
        heldSince = holding ? heldSince : now;
        // The limit is there so that no alert is late. An empty portfolio has none to raise, only some to close.
        holding = now < heldUntil && (empty || now - heldSince < maxHold.toMillis());
    }

    /** Whether the changes since the last decision are too many for a feed. */
    boolean looksLikeLoad(long now, long claims) {
        // A steady feed arrives in a bunch after any hiccup, so the bunch is spread over the time just before it.
        long millis = Math.min(now - decidedAt, lastChangeAt - firstChangeAt + HICCUP_MILLIS);
        return changes > FEWEST_CHANGES && changes > GROWTH_A_SECOND * claims * Math.max(1, millis / 1000.0);
    }

    boolean isHolding() {
        return holding;
    }

    /** A hold ends only at a refit, which may be long after its time has run out. */
    boolean isInForce(long now) {
        return holding && now < heldUntil;
    }

    boolean isOver(long now, Duration maxHold) {
        return holding && (now >= heldUntil || now - heldSince >= maxHold.toMillis());
    }
}
