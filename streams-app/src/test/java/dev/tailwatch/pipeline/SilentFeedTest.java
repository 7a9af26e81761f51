package dev.tailwatch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.intake.event.Events;
import dev.tailwatch.wire.stored.ReleasedSchemas;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only the feed ends a silence. What the monitor does to the claims by itself does not. */
class SilentFeedTest {
    private static final String SETTINGS = "defaults: {retention: 5 years, rules: [{name: feed, silent_for: 1 hour}]}";
    private static final LocalDate RECENT = DrivenTopology.TODAY.minusDays(1);

    private static void fallSilent(DrivenTopology live) {
        live.pass(Duration.ofHours(2));
        assertStillSilent(live);
    }

    private static void assertStillSilent(DrivenTopology live) {
        live.settle();
        assertThat(live.alerts).extracting(Alert::state).containsExactly(Alert.State.CRITICAL);
    }

    @Test
    void aClaimThatExpiresEndsNoSilenceButTheNextThatArrivesDoes() {
        try (DrivenTopology live = new DrivenTopology(SETTINGS)) {
            live.send(List.of(
                    Claim.of("recent", "p", RECENT, 1),
                    Claim.of("old", "p", RECENT.minusYears(5).plusDays(10), 20),
                    Claim.of("middling", "p", RECENT.minusYears(3), 300)));
            live.settle();
            fallSilent(live);

            live.pass(Duration.ofDays(60));
            assertStillSilent(live);
            assertThat(live.assessments.get("p").total()).isEqualTo(301);

            live.settings.accept("p", "{\"retention\": \"2 years\"}");
            assertStillSilent(live);
            assertThat(live.assessments.get("p").total()).isEqualTo(1);

            live.pass(Duration.ofDays(800));
            assertStillSilent(live);
            assertThat(live.assessments.get("p").storedClaims()).isZero();

            live.send(List.of(Claim.of("new", "p", RECENT.plusDays(800), 4_000)));
            live.settle();
            assertThat(live.alerts).extracting(Alert::state).endsWith(Alert.State.RESOLVED);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "id\u00a0"})
    void aClaimThatIsRenamedEndsNoSilence(String id) {
        try (DrivenTopology live = new DrivenTopology(SETTINGS)) {
            live.send(List.of(Claim.of("recent", "p", RECENT, 1)));
            live.settle();
            fallSilent(live);

            StoredNamesTest.store(live, id, "p\u00a0", 20, null);
            live.settle();

            assertThat(live.assessments.get("p").total()).isEqualTo(21);
            assertStillSilent(live);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aChangeThatAReleaseLeftOnItsWayIsFromTheFeed(int format) {
        String added = format == 1 ? "" : ",'deductible':null,'period_months':0";
        byte[] framed = Events.singleObject(
                ReleasedSchemas.of("dev.tailwatch.schema.stored.StoredChange", format), """
                {'identity':'\\u0000A','before':null,
                 'after':{'dev.tailwatch.schema.stored.StoredClaim':{'portfolio':'p','occurred_day':0,
                  'year_only':false,'amount':5,'reported_day':null,'currency':null,'event_id':null,
                  'limit':null,'truncation_bound':null,'components':{}%s}}}""".formatted(added));
        byte[] stored = Arrays.copyOfRange(framed, 9, framed.length);
        stored[0] = (byte) format;

        assertThat(BundleFormat.CHANGES.reader().apply("p", stored))
                .isEqualTo(new ClaimChange(null, Claim.of("A", "p", LocalDate.EPOCH, 5), true));
    }
}
