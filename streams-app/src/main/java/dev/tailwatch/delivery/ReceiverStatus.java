package dev.tailwatch.delivery;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How delivery to one receiver is going on this instance. It holds no address and no secret.
 *
 * @param delivered alerts delivered since this instance started
 * @param failures failed attempts since the last that succeeded
 * @param waiting alerts read and not yet delivered; reading pauses at about 1,000
 * @param waitingSince when the oldest of them was raised
 * @param problem why the last attempt failed
 */
public record ReceiverStatus(
        String name,
        String type,
        State state,
        long delivered,
        int failures,
        int waiting,
        @Nullable Instant waitingSince,
        @Nullable Instant lastDeliveredAt,
        @Nullable String problem) {

    /** In one word. */
    public enum State {
        /** Nothing has failed since the last success. */
        OK,
        /** The last attempt failed, and it will be tried again. */
        FAILING,
        /** It answered 410. Its alerts are kept, and tried again after a restart. */
        GONE,
        /** Another instance delivers, or this one has yet to join the group. */
        STANDBY;

        /** The public spelling. */
        @JsonValue
        public String text() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
