package dev.tailwatch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.intake.event.Events;
import dev.tailwatch.wire.stored.ReleasedSchemas;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.junit.jupiter.api.Test;

/** The first release kept names as they were sent. */
class StoredNamesTest {
    private static final String ODD = "Ko\u0308ln\u00a0";
    private static final String NORMAL = "K\u00f6ln";
    private static final LocalDate DAY = LocalDate.of(2024, 1, 1);

    /** Gives the ledger an update in the bytes of format 1, with its names untouched. */
    static void store(DrivenTopology live, String id, String portfolio, double amount, String transaction) {
        byte[] framed =
                Events.singleObject(ReleasedSchemas.of("dev.tailwatch.schema.stored.StoredEntry", 1), """
                {'claim':{'dev.tailwatch.schema.stored.StoredClaim':{'portfolio':'%s','occurred_day':19723,
                  'year_only':false,'amount':%s,'reported_day':null,'currency':null,'event_id':{'string':'%1$s'},
                  'limit':null,'truncation_bound':null,'components':{}}},
                 'version':{'long':2},'partition':0,'sent_at':5,'received_day':20000,'transaction_id':%s}""".formatted(
                                portfolio, amount, transaction == null ? "null" : "{'string':'" + transaction + "'}"));
        byte[] entry = Arrays.copyOfRange(framed, 9, framed.length);
        entry[0] = 1;
        live.driver
                .createInputTopic("tailwatch-by-claim-repartition", new IntegerSerializer(), new ByteArraySerializer())
                .pipeInput(0, Bundler.alone(ClaimId.of(id).key(), entry));
    }

    private static void assertOnly(DrivenTopology live, long claims, double total) {
        live.settle();
        assertThat(live.assessments.get(NORMAL).claims()).isEqualTo(claims);
        assertThat(live.assessments.get(NORMAL).total()).isEqualTo(total);
        assertThat(live.assessments).containsOnlyKeys(NORMAL);
    }

    @Test
    void claimsMoveToTheirNormalNamesAndARevisionDoublesNone() {
        try (DrivenTopology live = new DrivenTopology("")) {
            store(live, "plain", ODD, 1, null);
            store(live, ODD, ODD, 20, null);
            store(live, "early\u00a0", NORMAL, 900, null);
            live.send(ClaimUpdate.of(Claim.of("early", NORMAL, DAY, 300), null));
            assertOnly(live, 3, 321);

            live.send(ClaimUpdate.of(Claim.of(ODD, ODD, DAY, 90), 1L));
            assertOnly(live, 3, 321);
            live.send(ClaimUpdate.of(Claim.of(ODD, ODD, DAY, 50), 3L));
            assertOnly(live, 3, 351);
            assertThat(live.tally().events()).isEqualTo(6);
        }
    }

    @Test
    void theOldSpellingsAlertClosesAndThatOfTheNormalOneOpens() {
        try (DrivenTopology live = new DrivenTopology("defaults: {rules: [{name: any, measure: doubts, below: 99}]}")) {
            // The ledger's walk takes its first step after a quarter of a second.
            store(live, "plain", ODD, 1, null);
            live.pass(Duration.ofMillis(100));
            assertOnly(live, 1, 1);

            assertThat(live.alerts)
                    .extracting(Alert::portfolio, alert -> alert.state().isOpen())
                    .containsExactly(tuple(ODD, true), tuple(NORMAL, true), tuple(ODD, false));
            assertThat(live.alerts.get(2).summary()).contains("they moved to " + NORMAL);
        }
    }

    @Test
    void severalPagesOfPaymentsMoveWithNoneLostOrDoubled() {
        try (DrivenTopology live = new DrivenTopology("feed: {amounts: payments}")) {
            for (int number = 0; number < 50; number++) {
                store(live, ODD, ODD, 1, "T" + number);
                store(live, "plain", ODD, 100, ODD + number);
            }
            assertOnly(live, 2, 5_050);

            live.send(ClaimUpdate.withdrawal(ClaimId.of(NORMAL), 3L).inTransaction("T7"));
            live.send(ClaimUpdate.withdrawal(ClaimId.of("plain"), 3L).inTransaction(NORMAL + " 17"));
            assertOnly(live, 2, 4_949);
        }
    }

    @Test
    void paymentsMoveWithTheirClaim() {
        try (DrivenTopology live = new DrivenTopology("feed: {amounts: payments}")) {
            store(live, ODD, ODD, 1, "1");
            store(live, ODD, ODD, 20, "2");
            store(live, "plain", ODD, 300, ODD);
            store(live, "plain", ODD, 4_000, "2");
            assertOnly(live, 2, 4_321);

            live.send(ClaimUpdate.of(Claim.of(NORMAL, NORMAL, DAY, 50), 3L).inTransaction("2"));
            live.send(ClaimUpdate.of(Claim.of("plain", NORMAL, DAY, 600), 3L).inTransaction(ODD));
            assertOnly(live, 2, 4_651);
        }
    }
}
