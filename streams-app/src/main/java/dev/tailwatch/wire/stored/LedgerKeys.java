package dev.tailwatch.wire.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.LedgerEntry;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the ledger. An entry's is source, NUL and id, and for a payment another NUL and its transaction id. A
 * subtotal's has its name in place of a transaction id, and starts with a byte that no text has, so it follows all entries.
 */
public final class LedgerKeys {
    private static final byte SUBTOTAL = (byte) 0xff;

    private LedgerKeys() {}

    public static byte[] of(ClaimId id, @Nullable String transactionId) {
        return (transactionId == null ? id.key() : id.key() + '\0' + transactionId).getBytes(UTF_8);
    }

    public static byte[] ofSubtotal(ClaimId id, String name) {
        byte[] text = of(id, name);
        return ByteBuffer.allocate(1 + text.length).put(SUBTOTAL).put(text).array();
    }

    public static boolean isOfEntry(byte[] key) {
        return key[0] != SUBTOTAL;
    }

    /** The claim that an entry or a subtotal belongs to. */
    public static ClaimId claim(byte[] key) {
        int from = isOfEntry(key) ? 0 : 1;
        String text = new String(key, from, key.length - from, UTF_8);
        int end = text.indexOf('\0', text.indexOf('\0') + 1);
        return ClaimId.fromKey(end < 0 ? text : text.substring(0, end));
    }

    /** The entry that is stored under a key. */
    public static LedgerEntry entry(byte[] key, byte[] stored) {
        return StoredEntries.entry(claim(key), stored);
    }

    /** Takes the key of an entry. */
    public static boolean isOfPayment(byte[] key) {
        int separators = 0;
        for (byte b : key) {
            separators += b == 0 ? 1 : 0;
        }
        return separators > 1;
    }
}
