package dev.tailwatch.wire.stored;

import org.apache.avro.Schema;

/**
 * The version that each kind of stored value is written with: the number of the format in which its fields or their
 * meaning last changed. A change to a nested record is a change to every kind that holds it.
 */
public final class StoredVersions {
    private StoredVersions() {}

    public static int of(Schema kind) {
        return switch (kind.getName()) {
            case "StoredAlertCycle" -> 2;

            case "StoredBundle" -> 1;

            // These hold a StoredClaim.
            case "StoredClaim" -> 2;
            case "StoredChange" -> 3;
            case "StoredEntry" -> 2;
            case "StoredSubtotal" -> 3;
            case "StoredWatch" -> 3;

            case "StoredEvent" -> 2;

            case "StoredPane" -> 2;

            case "StoredTally" -> 1;

            default -> throw new IllegalArgumentException(kind.getName() + " needs a version in StoredVersions.");
        };
    }
}
