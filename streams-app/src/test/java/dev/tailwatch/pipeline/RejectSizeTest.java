package dev.tailwatch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.wire.codec.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class RejectSizeTest {
    private static final int KAFKA_RECORD_BYTES = 1_000_000;

    @Test
    void theLargestInputsGiveRejectsThatFitARecord() {
        String text = "\u007f\\\"".repeat((ClaimLimits.MAX_RECORD_BYTES - 200) / 3);
        String start = "{\"claim_id\":\"A\",\"occurred_at\":\"2024-01-31\",\"amount\":1,";
        List<String> events = List.of(
                "x".repeat(KAFKA_RECORD_BYTES),
                "{\"" + text + "\":",
                start + "\"components\":{\"" + text + "\":\"no amount\"}}",
                start + "\"version\":[\"" + text + "\"]}",
                start + "\"reported_at\":\"" + text + "\"}",
                start + "\"limit\":" + "9".repeat(text.length()) + "}");
        try (DrivenTopology live = new DrivenTopology("")) {
            events.forEach(event -> live.send(new byte[KAFKA_RECORD_BYTES], event.getBytes(UTF_8)));
            live.settle();

            assertThat(live.rejects)
                    .extracting(reject -> Json.bytes(reject).length)
                    .hasSameSizeAs(events)
                    .allSatisfy(size -> assertThat(size).isLessThan(800_000));
        }
    }
}
