package dev.tailwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.assessment.Assessment;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NewDoubtsTest {
    @Test
    void aDoubtIsToldWhenItComesAndGoesOnOneLine() {
        NewDoubts news = new NewDoubts();
        Assessment.Doubt gap = new Assessment.Doubt("gap", "1985 is\nempty.");

        assertThat(news.of(assessment("fire"))).isEmpty();
        assertThat(news.of(assessment("fire", gap)))
                .singleElement()
                .asString()
                .startsWith("fire is in doubt (gap): 1985 is")
                .doesNotContain("\n");
        assertThat(news.of(assessment("fire", gap))).isEmpty();
        assertThat(news.of(assessment("motor", gap))).hasSize(1);
        assertThat(news.of(assessment("fire"))).containsExactly("fire is no longer in doubt.");
    }

    private static Assessment assessment(String name, Assessment.Doubt... doubts) {
        return new Assessment(
                name,
                null,
                null,
                0,
                0,
                0,
                0,
                null,
                null,
                0,
                List.of(),
                Map.of(),
                List.of(),
                List.of(doubts),
                List.of(),
                List.of());
    }
}
