package dev.tailwatch.intake;

import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.intake.event.EventDecoder;
import dev.tailwatch.intake.load.ClaimSender;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What one record says, or why it is a reject. The {@link HoldingConsumer} hands it to the topology as a header that
 * exists only in memory, so no producer can send one.
 */
record Decoded(EventDecoder.@Nullable Event event, @Nullable InvalidClaimException invalid) implements Header {
    private static final String KEY = "tailwatch.decoded";

    static Decoded by(EventDecoder decoder, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
        try {
            return new Decoded(decoder.read(key, value, headers, isOwnFormat(headers)), null);
        } catch (InvalidClaimException invalid) {
            return new Decoded(null, invalid);
        }
    }

    static @Nullable Decoded in(Headers headers) {
        return headers.lastHeader(KEY) instanceof Decoded decoded ? decoded : null;
    }

    static boolean isOwnFormat(Headers headers) {
        return headers.lastHeader(ClaimSender.OWN_FORMAT_HEADER) != null;
    }

    @Override
    public String key() {
        return KEY;
    }

    @Override
    public byte[] value() {
        return new byte[0];
    }
}
