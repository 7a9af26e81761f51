package dev.tailwatch.batch;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LossDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest state of every claim, in columns and by identity: about 50 bytes a claim, so millions fit in a small heap. */
final class Rows {
    private static final int CHUNK = 1 << 13;
    private static final int MOST_SHARED_DETAILS = 50_000;

    private final List<Chunk> chunks = new ArrayList<>();
    private final Map<String, String> portfolios = new HashMap<>();
    private final Map<ClaimDetails, ClaimDetails> sharedDetails = new HashMap<>();
    private int[] slots = new int[1 << 10];
    private int size;

    private static final class Chunk {
        byte[] identities = new byte[CHUNK];
        final int[] identityEnds = new int[CHUNK + 1];
        final int[] hashes = new int[CHUNK];
        final @Nullable String[] portfolios = new String[CHUNK];
        final int[] days = new int[CHUNK];
        final LossDate.Precision[] precisions = new LossDate.Precision[CHUNK];
        final double[] amounts = new double[CHUNK];
        final ClaimDetails[] details = new ClaimDetails[CHUNK];
        final @Nullable Long[] versions = new Long[CHUNK];
    }

    int size() {
        return size;
    }

    /** The row of a claim. An identity not seen before gets the next row, which the caller must {@link #set}. */
    int rowOf(ClaimId id) {
        byte[] identity = id.toBytes();
        int hash = (int) ClaimId.hash(identity);
        int slot = hash & (slots.length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            int row = slots[slot] - 1;
            Chunk chunk = chunk(row);
            int at = row % CHUNK;
            if (chunk.hashes[at] == hash
                    && Arrays.equals(
                            chunk.identities,
                            chunk.identityEnds[at],
                            chunk.identityEnds[at + 1],
                            identity,
                            0,
                            identity.length)) {
                return row;
            }
        }
        append(identity, hash);
        slots[slot] = size;
        if (size > slots.length / 2) {
            rehash();
        }
        return size - 1;
    }

    private void append(byte[] identity, int hash) {
        if (size % CHUNK == 0) {
            chunks.add(new Chunk());
        }
        Chunk chunk = chunk(size);
        int at = size++ % CHUNK;
        int end = chunk.identityEnds[at] + identity.length;
        if (end > chunk.identities.length || at == CHUNK - 1) {
            chunk.identities = Arrays.copyOf(chunk.identities, at == CHUNK - 1 ? end : 2 * end);
        }
        System.arraycopy(identity, 0, chunk.identities, chunk.identityEnds[at], identity.length);
        chunk.identityEnds[at + 1] = end;
        chunk.hashes[at] = hash;
    }

    private void rehash() {
        slots = new int[2 * slots.length];
        for (int row = 0; row < size; row++) {
            int slot = chunk(row).hashes[row % CHUNK] & (slots.length - 1);
            while (slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = row + 1;
        }
    }

    void set(int row, ClaimUpdate state) {
        Chunk chunk = chunk(row);
        int at = row % CHUNK;
        Claim claim = state.claim();
        chunk.versions[at] = state.version();
        chunk.portfolios[at] = claim == null ? null : portfolios.computeIfAbsent(claim.portfolio(), name -> name);
        if (claim != null) {
            chunk.days[at] = claim.occurred().day();
            chunk.precisions[at] = claim.occurred().precision();
            chunk.amounts[at] = claim.amount();
            chunk.details[at] = shared(claim.details());
        }
    }

    private ClaimDetails shared(ClaimDetails details) {
        if (details.equals(ClaimDetails.NONE)) {
            return ClaimDetails.NONE;
        }
        if (sharedDetails.size() == MOST_SHARED_DETAILS) {
            sharedDetails.clear();
        }
        return sharedDetails.computeIfAbsent(details, same -> same);
    }

    ClaimUpdate get(int row) {
        String portfolio = portfolio(row);
        ClaimId id = id(row);
        Claim claim = portfolio == null ? null : new Claim(id, portfolio, occurred(row), amount(row), details(row));
        return new ClaimUpdate(id, chunk(row).versions[row % CHUNK], claim);
    }

    ClaimId id(int row) {
        Chunk chunk = chunk(row);
        return ClaimId.fromBytes(
                chunk.identities, chunk.identityEnds[row % CHUNK], chunk.identityEnds[row % CHUNK + 1]);
    }

    /** Null for a withdrawn claim. */
    @Nullable
    String portfolio(int row) {
        return chunk(row).portfolios[row % CHUNK];
    }

    LossDate occurred(int row) {
        return new LossDate(chunk(row).precisions[row % CHUNK], chunk(row).days[row % CHUNK]);
    }

    double amount(int row) {
        return chunk(row).amounts[row % CHUNK];
    }

    ClaimDetails details(int row) {
        return chunk(row).details[row % CHUNK];
    }

    int compareIdentities(int a, int b) {
        Chunk first = chunk(a);
        Chunk second = chunk(b);
        return Arrays.compareUnsigned(
                first.identities,
                first.identityEnds[a % CHUNK],
                first.identityEnds[a % CHUNK + 1],
                second.identities,
                second.identityEnds[b % CHUNK],
                second.identityEnds[b % CHUNK + 1]);
    }

    private Chunk chunk(int row) {
        return chunks.get(row / CHUNK);
    }
}
