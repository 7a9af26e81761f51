package dev.tailwatch.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.claim.Arrival;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LedgerEntry;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MigrationTest {
    private static final String ODD = "p\u00a0";

    private final TestLedger live = new TestLedger("");
    private final KeyValueStore<String, byte[]> marks = Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore("marks"), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();

    @BeforeEach
    void openMarks() {
        marks.init(new MockProcessorContext<>().getStateStoreContext(), marks);
    }

    private Migration start() {
        return new Migration(live.ledger, live.bookkeeper, marks, renamed -> {
            throw new AssertionError("No id changes");
        });
    }

    private LedgerEntry ofFormatOne(String id, String portfolio) {
        return new LedgerEntry(
                ClaimUpdate.of(Claim.of(id, portfolio, live.today, 1), null),
                new Arrival(0, Arrival.UNKNOWN, 1, Arrival.Clock.PRODUCER, List.of()),
                0);
    }

    private String portfolioOf(String id) {
        return live.ledger.get(ClaimId.of(id), null).standing().portfolio();
    }

    private int readsOfARestart() {
        int before = live.store.reads;
        start().step();
        return live.store.reads - before;
    }

    @Test
    void aFreshLedgerIsNeverWalked() {
        Migration migration = start();
        IntStream.range(0, 5_000).forEach(i -> live.bookkeeper.enter(ofFormatOne("C" + i, "p")));
        int before = live.store.reads;
        migration.step();

        assertThat(live.store.reads).isEqualTo(before);
        assertThat(readsOfARestart()).isZero();
    }

    @Test
    void aWalkThatARestartCutsShortIsMadeAgainAndOneThatEndsIsNot() {
        IntStream.range(0, 3_000).forEach(i -> live.bookkeeper.enter(ofFormatOne("C" + i, "p")));
        live.bookkeeper.enter(ofFormatOne("last", ODD));
        start().step();
        assertThat(portfolioOf("last")).isEqualTo(ODD);

        Migration again = start();
        again.step();
        again.step();

        assertThat(portfolioOf("last")).isEqualTo("p");
        assertThat(readsOfARestart()).isZero();
    }

    @Test
    void anUpdateOfFormatOneThatComesAfterTheMarkIsRenamedEvenAcrossARestart() {
        Migration migration = start();
        migration.step();
        LedgerEntry late = ofFormatOne("late", ODD);
        migration.notice(late);
        live.bookkeeper.enter(late);

        start().step();

        assertThat(portfolioOf("late")).isEqualTo("p");
        assertThat(readsOfARestart()).isZero();
    }
}
