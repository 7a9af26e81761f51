package dev.tailwatch.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Arrival;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.PaymentAccount;
import dev.tailwatch.claim.Payments;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A claim's total is exact however its payments come, and a payment's cost does not follow their number. */
class ManyPaymentsTest {
    private static final ClaimId ID = ClaimId.of("A");
    private static final LocalDate DAY = LocalDate.of(2024, 1, 1);
    private static final int PAGE = PaymentAccount.PAYMENTS_A_PAGE;

    private static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void afterEveryEventTheLedgerAndAFileHaveTheSumOfThePaymentsThatStand(int seed) {
        Random random = new Random(seed);
        int ids = List.of(4, 20, 70, 300).get(seed % 4);
        TestLedger live = new TestLedger("");
        ClaimTable file = new ClaimTable();
        for (int event = 0; event < 400; event++) {
            ClaimUpdate update = anyEvent(random, ids);
            live.enter(update);
            file.apply(update);

            assertThat(live.told)
                    .isEqualTo(addedUpPlainly(live.payments(ID)))
                    .isEqualTo(Payments.sum(live.payments(ID)));
            assertThat(file.get(ID).claim()).isEqualTo(addedUpPlainly(file.parts(ID)));
        }
    }

    /** New, repeated, stale, corrected, withdrawn or lapsed, with each optional field on only a few. */
    private static ClaimUpdate anyEvent(Random random, int ids) {
        int number = random.nextInt(ids);
        String transaction = number == 0 ? ClaimUpdate.WHOLE_CLAIM : Integer.toString(number);
        Long version = random.nextInt(5) == 0 ? null : (long) random.nextInt(6);
        if (random.nextInt(4) == 0) {
            ClaimUpdate withdrawal = ClaimUpdate.withdrawal(ID, version).inTransaction(transaction);
            return random.nextBoolean() ? withdrawal : withdrawal.lapse();
        }
        Map<String, Double> components = new HashMap<>();
        IntStream.range(0, random.nextInt(3)).forEach(i -> components.put("part" + random.nextInt(40), money(random)));
        ClaimDetails details = new ClaimDetails(
                rarely(random, DAY.plusDays(random.nextInt(99))),
                rarely(random, random.nextInt(9) == 0 ? "USD" : "EUR"),
                rarely(random, "storm" + random.nextInt(9)),
                rarely(random, 1.0 + random.nextInt(9)),
                rarely(random, 1.0 + random.nextInt(9)),
                components,
                rarely(random, 1.0 + random.nextInt(9)));
        // The month ends on the first of the days, so that they tie.
        LossDate occurred = random.nextInt(30) == 0
                ? LossDate.ofPeriod(LossDate.Precision.MONTH, 2023, 12)
                : LossDate.of(DAY.plusDays(random.nextInt(60) - 1));
        Claim paid = new Claim(ID, "p" + random.nextInt(3), occurred, money(random), details);
        return ClaimUpdate.of(paid, version).inTransaction(transaction);
    }

    private static <T> @Nullable T rarely(Random random, T value) {
        return random.nextInt(12) == 0 ? value : null;
    }

    private static double money(Random random) {
        return (random.nextInt(2_000) - 500) * (random.nextInt(20) == 0 ? 1e13 : 0.01);
    }

    /** The rule as the manual gives it, with no subtotals. */
    private static @Nullable Claim addedUpPlainly(Collection<ClaimUpdate> payments) {
        List<Claim> latestFirst = payments.stream()
                .filter(payment -> payment.claim() != null)
                .sorted(Comparator.comparing(ClaimUpdate::version, Comparator.nullsFirst(Long::compare))
                        .thenComparing(payment -> payment.transaction().length())
                        .thenComparing(ClaimUpdate::transaction)
                        .reversed())
                .map(ClaimUpdate::claim)
                .toList();
        if (latestFirst.isEmpty()
                || payments.stream()
                        .anyMatch(payment ->
                                payment.transaction().isEmpty() && payment.claim() == null && !payment.isLapse())) {
            return null;
        }
        BigDecimal amount = BigDecimal.ZERO;
        Map<String, BigDecimal> parts = new TreeMap<>();
        for (Claim paid : latestFirst) {
            amount = amount.add(BigDecimal.valueOf(paid.amount()));
            paid.details()
                    .components()
                    .forEach((name, part) -> parts.merge(name, BigDecimal.valueOf(part), BigDecimal::add));
        }
        Map<String, Double> components = new HashMap<>();
        parts.keySet().stream()
                .limit(ClaimLimits.MAX_COMPONENTS)
                .forEach(name -> components.put(name, parts.get(name).doubleValue()));
        List<String> currencies =
                given(latestFirst, ClaimDetails::currency).distinct().toList();
        ClaimDetails details = new ClaimDetails(
                given(latestFirst, ClaimDetails::reportedAt)
                        .sorted()
                        .findFirst()
                        .orElse(null),
                currencies.isEmpty() ? null : currencies.size() == 1 ? currencies.get(0) : "XXX",
                given(latestFirst, ClaimDetails::eventId).findFirst().orElse(null),
                given(latestFirst, ClaimDetails::limit).findFirst().orElse(null),
                given(latestFirst, ClaimDetails::truncationBound).findFirst().orElse(null),
                components,
                given(latestFirst, ClaimDetails::deductible).findFirst().orElse(null));
        LossDate occurred = latestFirst.stream()
                .map(Claim::occurred)
                .sorted(Comparator.comparingInt(LossDate::day))
                .findFirst()
                .orElseThrow();
        return new Claim(ID, latestFirst.get(0).portfolio(), occurred, amount.doubleValue(), details);
    }

    private static <T> Stream<T> given(List<Claim> payments, Function<ClaimDetails, @Nullable T> field) {
        return payments.stream().map(Claim::details).map(field).filter(Objects::nonNull);
    }

    private static ClaimUpdate payment(int number, double amount, long version) {
        return ClaimUpdate.of(Claim.of("A", "p", DAY, amount), version).inTransaction(Integer.toString(number));
    }

    private static TestLedger withPayments(int count, String yaml) {
        TestLedger live = new TestLedger(yaml);
        IntStream.range(0, count).forEach(number -> live.enter(payment(number, 1, 1)));
        return live;
    }

    /** The mean number of values read or written for one of some events. */
    private static double cost(TestLedger live, int events, IntFunction<ClaimUpdate> event) {
        int before = live.store.reads + live.store.writes;
        IntStream.range(0, events).forEach(number -> live.enter(event.apply(number)));
        return (live.store.reads + live.store.writes - before) / (double) events;
    }

    @Test
    void aNewOrRepeatedPaymentCostsTheSameAfterFiveThousandAsAfterFive() {
        TestLedger few = withPayments(5, "");
        TestLedger many = withPayments(5_000, "");
        IntFunction<ClaimUpdate> outOfOrder = number -> payment(1_000_000 - number, 1, 0);

        // Over whole pages, since the payments of the open one are read again.
        assertThat(cost(many, 2 * PAGE, outOfOrder)).isLessThan(1.25 * cost(few, 2 * PAGE, outOfOrder));
        assertThat(cost(many, 5, number -> payment(number, 1, 1))).isLessThan(PAGE + 5);
        assertThat(many.told.amount()).isEqualTo(5_000 + 2 * PAGE);
    }

    @Test
    void aCorrectionOrAWithdrawalCostsTwoPagesAndTwoValuesForEachDoubling() {
        TestLedger many = withPayments(5_000, "");
        int most = 2 * PAGE + 2 * 9 + 8;

        assertThat(cost(many, 100, number -> payment(50 * number, 2, 2))).isLessThan(most);
        assertThat(cost(
                        many,
                        100,
                        number -> ClaimUpdate.withdrawal(ID, 3L).inTransaction(Integer.toString(4_999 - number))))
                .isLessThan(most);
        assertThat(many.told.amount()).isEqualTo(5_000 + 100 - 102);
    }

    @Test
    void noRecordGrowsWithThePaymentsOrTheirComponentsAtTheLargestLegalSizes() {
        TestLedger live = new TestLedger("");
        ClaimId id = new ClaimId(longest(0), longest(0));
        // Each of the first payments decides another field, and so is kept whole in the subtotals.
        for (int number = 0; number < 20 * PAGE; number++) {
            Map<String, Double> components = new HashMap<>();
            for (int part = 0; part < ClaimLimits.MAX_COMPONENTS; part++) {
                components.put(longest(number * 100 + part), number % 2 == 0 ? 1e21 : -Double.MIN_VALUE);
            }
            ClaimDetails details = new ClaimDetails(
                    number == 1 ? DAY : null,
                    number == 2 ? "EUR" : number == 3 ? "USD" : null,
                    number == 4 ? longest(0) : null,
                    number == 5 ? 1.0 : null,
                    number == 6 ? 1.0 : null,
                    components,
                    number == 7 ? 1.0 : null);
            Claim paid = new Claim(
                    id,
                    longest(0),
                    LossDate.of(DAY.plusDays(number)),
                    number % 2 == 0 ? 1e21 : -Double.MIN_VALUE,
                    details);
            live.bookkeeper.enter(new LedgerEntry(
                    ClaimUpdate.of(paid, (long) number).inTransaction(longest(number)),
                    new Arrival(0, number, 1, Arrival.Clock.PRODUCER, Collections.nCopies(256, Long.MAX_VALUE)),
                    0));
        }

        assertThat(live.told.details().components()).hasSize(ClaimLimits.MAX_COMPONENTS);
        assertThat(live.store.longestRecord).isBetween(100_000, 200_000);
    }

    /** Three bytes a character. */
    private static String longest(int number) {
        return "\u20ac".repeat(ClaimLimits.MAX_TEXT_LENGTH - 5) + "%05d".formatted(number);
    }

    private static void sweep(TestLedger live, int steps) {
        RetentionSweep sweep = new RetentionSweep(live.ledger, live.settings, live.bookkeeper);
        IntStream.range(0, steps).forEach(step -> sweep.step(live.today));
    }

    @Test
    void aForgottenClaimLeavesNoSubtotals() {
        TestLedger live = withPayments(1_500, "defaults: {retention: 5 years}");
        live.today = live.today.plusYears(6);
        sweep(live, 4);

        assertThat(live.store.approximateNumEntries()).isZero();
    }

    @Test
    void subtotalsThatWaitToBeClearedAwayDoNotCountForANewClaimOfTheSameId() {
        TestLedger live = withPayments(999, "defaults: {retention: 5 years}");
        live.today = live.today.plusYears(6);
        sweep(live, 1);
        assertThat(live.payments(ID)).isEmpty();
        assertThat(live.store.approximateNumEntries()).isPositive();

        Claim recent = Claim.of("A", "p", live.today, 10);
        for (int number = 99; number >= 0; number--) {
            live.enter(ClaimUpdate.of(recent, 1L).inTransaction(Integer.toString(number)));
            assertThat(live.told.amount()).isEqualTo(10 * (100 - number));
        }
    }
}
