package dev.tailwatch.web.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChangesTest {
    @Test
    void whenManyGoStaleAtOnceClientsLoadEverythingAgain() {
        Changes changes = new Changes();
        changes.staleness("fire");
        assertThat(changes.take()).isEqualTo(new Changes.Batch(List.of("fire"), List.of(), List.of(), false));

        IntStream.range(0, 10_000).forEach(i -> changes.staleness("book " + i));
        assertThat(changes.take().overflowed()).isTrue();
        assertThat(changes.take()).isEqualTo(new Changes.Batch(List.of(), List.of(), List.of(), false));
    }
}
