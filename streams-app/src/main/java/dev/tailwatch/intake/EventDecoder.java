package dev.tailwatch.intake;

import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Decodes the records of the claims topic. Not thread-safe: make one per stream task. */
public final class EventDecoder {
    private EventDecoder() {}

    public static EventDecoder of(Settings settings) {
        return new EventDecoder();
    }

    /**
     * What one record says, or null if it says nothing and counts as ignored.
     *
     * @param ownFormat the record carries {@link ClaimSender#OWN_FORMAT_HEADER}, so no field mapping applies
     * @throws InvalidClaimException if the record is a reject
     * @throws RegistryUnavailableException if the caller must wait and try the same record again
     */
    public @Nullable ClaimUpdate decode(byte @Nullable [] key, byte @Nullable [] value, boolean ownFormat) {
        if (value == null) {
            throw new InvalidClaimException(
                    "The record has no value. To remove a claim, send its claim_id with status \"withdrawn\".");
        }
        return ClaimJson.read(value);
    }

    static void checkSize(byte[] event) {
        if (event.length > ClaimLimits.MAX_RECORD_BYTES) {
            throw new InvalidClaimException("The event is over the limit of " + ClaimLimits.MAX_RECORD_BYTES
                    + " bytes. Send one claim per event, without attachments.");
        }
    }
}
