package dev.tailwatch.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.claim.ClaimId;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdentitiesTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 767, 768, 20_000})
    void numbersIdentitiesAsAMapWouldAfterAnAscendingStart(int ascending) {
        Identities identities = new Identities();
        Map<ClaimId, Integer> expected = new HashMap<>();
        IntStream.concat(IntStream.range(0, ascending), new Random(1).ints(50_000, 0, 60_000))
                .forEach(number -> {
                    ClaimId id = ClaimId.of("C" + number);
                    expected.putIfAbsent(id, expected.size());
                    assertThat(identities.rowOf(id)).isEqualTo(expected.get(id));
                });
        expected.forEach((id, row) -> assertThat(identities.id(row)).isEqualTo(id));
    }
}
