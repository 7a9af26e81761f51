package dev.tailwatch.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntriesTest {
    private static final int STEP = Entries.KEYS_A_STEP;
    private static final byte[] ENTRY = {1};

    @ParameterizedTest
    @ValueSource(ints = {0, 1, STEP, STEP + 1, 2 * STEP + 1, 3 * STEP})
    void afterARestartNoStoredClaimIsEverTakenForNewAndNewOnesCostNoRead(int stored) {
        CountingStore store = new CountingStore();
        IntStream.range(0, stored).forEach(i -> store.put(key("old", i), ENTRY));
        Entries ledger = new Entries(store, new SeenKeys());

        for (int step = 0; step < 4; step++) {
            // One sorts behind the keys learned so far, and one ahead of them.
            ledger.put(key("early", step), ENTRY);
            ledger.put(key("recent", step), ENTRY);
            assertThat(IntStream.range(0, stored).filter(i -> ledger.get(key("old", i)) == null))
                    .isEmpty();
            assertThat(IntStream.rangeClosed(0, step))
                    .allMatch(i -> ledger.get(key("early", i)) != null && ledger.get(key("recent", i)) != null);
            ledger.learnMoreKeys();
        }

        store.reads = 0;
        assertThat(IntStream.range(0, 1_000)).allMatch(i -> ledger.get(key("new", i)) == null);
        assertThat(store.reads).isZero();
    }

    private static Bytes key(String kind, int number) {
        return Bytes.wrap((kind + number).getBytes(UTF_8));
    }
}
