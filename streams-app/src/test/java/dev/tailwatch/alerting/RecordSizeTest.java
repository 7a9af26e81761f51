package dev.tailwatch.alerting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimDetails;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.refit.HistoryPoint;
import dev.tailwatch.refit.Refit;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.ResultCodec;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every result and stored state fits in a Kafka record, with the input at its legal limits. */
class RecordSizeTest {
    private static final int RECORD_BYTES = 1_000_000;
    private static final int LONGEST_LIST = 50;
    private static final LocalDate TODAY = LocalDate.of(2025, 1, 1);
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");

    /** A letter of four bytes, which JSON writes in twelve. */
    private static final String WIDE = Character.toString(0x20000);

    private static final String LEVELS = list(LONGEST_LIST, i -> "" + (98 + i / 27.0));

    private final SplittableRandom random = new SplittableRandom(3);

    /** The longest name of a claim, source, event, component or portfolio. */
    private static String name(int number) {
        return WIDE.repeat(ClaimLimits.MAX_TEXT_LENGTH / 2 - 1) + Character.toString(0x20001 + number);
    }

    /** The longest name of a treaty or layer. */
    private static String term(int number) {
        return WIDE.repeat(63) + Character.toString(0x20001 + number);
    }

    private static String list(int size, IntFunction<String> item) {
        return IntStream.range(0, size).mapToObj(item).collect(Collectors.joining(", ", "[", "]"));
    }

    private double amount() {
        return 1e6 * Math.pow(1 - random.nextDouble(), -0.4);
    }

    private Claim claim(int number, LocalDate day, double amount, ClaimDetails details) {
        return new Claim(new ClaimId(name(0), name(number)), name(0), LossDate.of(day), amount, details);
    }

    private ClaimDetails components(int count, IntFunction<String> name) {
        double shared = amount();
        Map<String, Double> parts =
                IntStream.range(0, count).boxed().collect(Collectors.toMap(name::apply, i -> shared * amount() / 7e6));
        return new ClaimDetails(null, null, null, null, null, parts);
    }

    private static void assertFits(Topic topic, Object result) {
        for (String format : List.of("json", "avro")) {
            ResultCodec codec = ResultCodec.of(Settings.parse("topics: {format: " + format + "}"));

            assertThat(codec.write(topic, topic.key(), result).length)
                    .as("%s as %s", topic, format)
                    .isLessThan(RECORD_BYTES);
        }
    }

    /** Encodes all that a refit publishes. */
    private static Assessment published(Study study) {
        assertFits(Topic.DIAGNOSTICS, study.diagnostics());
        study.experience(false).ifPresent(experience -> assertFits(Topic.EXPERIENCE, experience));
        new AlertCycle(study.window().portfolio(), NOW)
                .advance(new Refit(study, List.of(), false, NOW), NOW)
                .forEach(alert -> assertFits(Topic.ALERTS, alert));
        Assessment assessment = study.assessment();
        assertFits(Topic.ASSESSMENTS, assessment);
        assertFits(
                Topic.HISTORY,
                new HistoryPoint(assessment.portfolio(), NOW, TODAY, 1, 1, false, assessment.measures()));
        assertThat(study.failures()).isEmpty();
        return assessment;
    }

    private static Assessment published(Stream<Claim> claims, String yaml) {
        return ClaimTable.of(claims.toList())
                .study(Settings.parse(yaml), TODAY, RecordSizeTest::published)
                .get(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 7, 16})
    void manyComponentsKeepAllTheirMeasures(int count) {
        Assessment assessment = published(
                IntStream.range(0, 600)
                        .mapToObj(i -> claim(i, TODAY.minusDays(i), amount(), components(count, c -> "part_" + c))),
                "");

        assertThat(assessment.measures().keySet())
                .filteredOn(name -> name.startsWith("joint_exceedance_"))
                .hasSize(count * (count - 1));
        assertThat(assessment.notes())
                .filteredOn(note -> note.startsWith("The plot of tail dependence has room for the 21 most dependent"))
                .hasSize(count == 16 ? 1 : 0);
    }

    @Test
    void everyListAtItsLongestOverTheLongestHistory() {
        LocalDate first = LocalDate.of(LossDate.FIRST_YEAR, 1, 1);
        String watched = "tail_dependence_" + name(14) + "_" + name(15);
        String yaml = "defaults: {levels: " + LEVELS
                + ", return_periods: " + list(LONGEST_LIST, i -> "" + (2 + i / 3.0))
                + ", capital: 100m, capital_as_of: 2020-01-01, premium_per_year: 40m, near_extremes: {a: 1}"
                + ", layers: " + list(LONGEST_LIST, i -> "{name: " + term(i) + ", retention: " + (i + 1) + "m}")
                + ", reinsurance: {treaties: "
                + list(
                        20,
                        i -> "{name: " + term(i) + ", kind: per_risk, retention: " + (1_000_000 + 1000 * i)
                                + ", cover: 1000, annual_limit: 2000}")
                + "}, rules: "
                + list(
                        LONGEST_LIST,
                        i -> i == 0
                                ? "{name: pair, measure: " + watched + ", above: 0}"
                                : "{name: r" + i + ", claim_beyond: " + (100 + i) + "}")
                + "}";
        Stream<Claim> monthly = IntStream.range(0, 225 * 12)
                .mapToObj(i -> claim(
                        i,
                        first.plusMonths(i).plusDays(random.nextInt(28)),
                        amount(),
                        // Every claim also brings a name of its own.
                        i % 4 == 0 ? components(16, RecordSizeTest::name) : components(2, c -> name(100 + 2 * i + c))));

        Assessment assessment = published(monthly, yaml);

        assertThat(assessment.measures().get(watched).value()).isNotNull();
        assertThat(assessment.notes()).anyMatch(note -> note.contains("measures of pairs of components did not fit"));
    }

    @Test
    void everyCurrencyAndTheLongestCodesOfEvents() {
        Stream<Claim> claims = IntStream.range(0, 26 * 26 * 26).mapToObj(i -> {
            String currency = "" + (char) ('A' + i / 676) + (char) ('A' + i / 26 % 26) + (char) ('A' + i % 26);
            return claim(
                    i,
                    TODAY.minusDays(i % 700),
                    amount(),
                    new ClaimDetails(null, currency, name(i % 600), null, null, Map.of()));
        });

        Assessment assessment = published(
                claims,
                "{defaults: {rules: [{name: sound, measure: doubts, above: 0}]}, groups: {all: {portfolios: [" + name(0)
                        + "]}}}");

        assertThat(assessment.doubts().get(0).message()).contains("AAA, AAB", "more, which cannot be added");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 25, 50})
    void theLargestGroupWithMembersThatAreMissingOrFullOfDoubts(int present) {
        Settings settings =
                Settings.parse("groups: {all: {rules: [{name: sound, measure: doubts, above: 0}], portfolios: "
                        // A member's name in the settings has no limit.
                        + list(LONGEST_LIST, i -> i < present ? name(i) : name(i).repeat(20)) + "}}");
        List<Member.MemberDoubt> doubts = IntStream.range(0, 40)
                .mapToObj(
                        i -> new Member.MemberDoubt("cover_used", term(i), "Treaty " + term(i) + " has no cover left."))
                .toList();
        Member sound = ClaimTable.of(IntStream.range(0, 300)
                        .mapToObj(i -> claim(i, TODAY.minusDays(3L * i), amount(), ClaimDetails.NONE))
                        .toList())
                .study(
                        Settings.parse("groups: {g: {portfolios: [" + name(0) + "]}}"),
                        TODAY,
                        study -> study.experience(false))
                .get(0)
                .orElseThrow()
                .member();
        Map<String, Member> members = IntStream.range(0, present)
                .boxed()
                .collect(Collectors.toMap(
                        RecordSizeTest::name,
                        i -> new Member(
                                TODAY.minusYears(i),
                                TODAY,
                                1,
                                1,
                                0,
                                0,
                                1,
                                List.of(i % 2 == 0 ? "EUR" : "USD"),
                                false,
                                doubts,
                                List.of(name(1), name(2), name(3), name(4), name(5)),
                                null,
                                sound.laws(),
                                0)));

        try (Study study = Study.ofGroup(Book.empty("all"), settings.of("all"), members, TODAY)) {
            Assessment assessment = published(study);

            int all = study.doubts().size();
            assertThat(assessment.measures().get(Study.DOUBTS).value()).isEqualTo(all);
            assertThat(assessment.notes())
                    .contains(Text.count(all - assessment.doubts().size(), "further doubt")
                            + " did not fit in this assessment.");
        }
    }

    @Test
    void rulesThatRememberMoreThanARecordHoldsAreStoredInParts() {
        Settings settings = Settings.parse("defaults: {reinsurance: {treaties: [{name: " + term(0)
                + ", kind: per_risk, retention: 1m}]}, rules: "
                + list(
                        LONGEST_LIST,
                        i -> "{name: r" + i + ", treaty: " + term(0) + ", share_of_retention: " + (i + 1) + "%}")
                + "}");
        ClaimTable table = ClaimTable.of(IntStream.range(0, 5000)
                .mapToObj(i -> claim(i, TODAY.minusDays(1 + i % 300), amount(), ClaimDetails.NONE))
                .toList());
        Function<AlertCycle, List<Alert>> refit = cycle -> table.study(
                        settings, TODAY, study -> cycle.advance(new Refit(study, List.of(), false, NOW), NOW))
                .get(0);
        AlertCycle cycle = new AlertCycle(name(0), NOW);
        KeyValueStore<String, byte[]> store = Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore("rules"), Serdes.String(), Serdes.ByteArray())
                .withLoggingDisabled()
                .build();
        store.init(new MockProcessorContext<Void, Void>().getStateStoreContext(), store);
        CycleStore cycles = new CycleStore(store);

        List<Alert> alerts = refit.apply(cycle);
        byte[] state = CycleFormat.write(cycle);
        cycles.put(name(0), state);

        assertThat(alerts).hasSize(LONGEST_LIST);
        assertFits(Topic.ALERTS, alerts.get(0));
        assertThat(state.length).isGreaterThan(10 * RECORD_BYTES);
        assertThat(sizesIn(store)).allMatch(size -> size < RECORD_BYTES);
        assertThat(cycles.portfolios()).containsExactly(name(0));
        assertThat(refit.apply(CycleFormat.read(name(0), cycles.get(name(0))))).isEmpty();

        // No part of the longer value may be read as the rest of a shorter one.
        byte[] shorter = Arrays.copyOf(state, RECORD_BYTES);
        cycles.put(name(0), shorter);
        assertThat(cycles.get(name(0))).isEqualTo(shorter);
        cycles.delete(name(0));
        assertThat(sizesIn(store)).isEmpty();
    }

    private static List<Integer> sizesIn(KeyValueStore<String, byte[]> store) {
        List<Integer> sizes = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> sizes.add(entry.value.length));
        }
        return sizes;
    }
}
