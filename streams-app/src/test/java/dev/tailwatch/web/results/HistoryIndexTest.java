package dev.tailwatch.web.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryIndexTest {
    @ParameterizedTest
    @ValueSource(ints = {33, 1_000, 50_000})
    void thinningKeepsBothEndsAndLeavesNoWideGap(int points) {
        HistoryIndex trail = new HistoryIndex();
        // The capacity falls as portfolios are added.
        IntStream.range(0, points).forEach(i -> add(trail, i, i < points / 2 ? 256 : 32));

        List<Long> offsets =
                trail.after(Long.MIN_VALUE).stream().map(RecordPosition::offset).toList();
        assertThat(offsets).hasSize(32).isSorted().startsWith(0L).endsWith(points - 1L);
        assertThat(IntStream.range(1, 32)
                        .mapToLong(i -> offsets.get(i) - offsets.get(i - 1))
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(3L * points / 32);
    }

    @Test
    void expiredPointsMakeRoomForAFinerTrail() {
        HistoryIndex trail = new HistoryIndex();
        IntStream.range(0, 1_000).forEach(i -> add(trail, i, 32));
        trail.dropWhile(place -> place.offset() < 1_000);
        IntStream.range(1_000, 1_020).forEach(i -> add(trail, i, 32));

        assertThat(trail.sparkline()).hasSize(20).startsWith(1_000f).endsWith(1_019f);
    }

    private static void add(HistoryIndex trail, int offset, int capacity) {
        trail.add(
                new RecordPosition(3, offset),
                new PointSummary(Instant.ofEpochSecond(offset), false, offset),
                capacity);
    }
}
