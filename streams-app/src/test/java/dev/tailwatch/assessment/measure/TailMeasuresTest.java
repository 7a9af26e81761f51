package dev.tailwatch.assessment.measure;

import static dev.tailwatch.assessment.Books.assess;
import static dev.tailwatch.assessment.Books.ideal;
import static dev.tailwatch.assessment.Books.overTenYears;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.SharedData;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Books;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.wire.codec.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailMeasuresTest {
    private static final List<Claim> PARETO = overTenYears(ideal(2000, p -> Math.pow(p, -0.5)));
    private static final double CLAIMS_PER_YEAR = 2000 * 365.25 / Books.DAYS;

    private static List<Claim> withTail(double[] tail) {
        return overTenYears(DoubleStream.concat(Arrays.stream(ideal(1000, p -> 9 * p)), Arrays.stream(tail))
                .toArray());
    }

    @Test
    void theDanishClaimsGiveThePublishedFit() {
        Assessment danish = assess(SharedData.claims("danish_fire.csv"), "tail: {threshold: 10}");
        Map<String, Measure> measures = danish.measures();
        assertThat(danish.threshold()).isEqualTo(10);
        assertThat(danish.exceedances()).isEqualTo(109);
        assertThat(measures.get("gpd_shape").value()).isCloseTo(0.496986, within(5e-7));
        assertThat(measures.get("gpd_shape").lower()).isCloseTo(0.2745, within(5e-5));
        assertThat(measures.get("gpd_shape").upper()).isCloseTo(0.8189, within(5e-5));
        assertThat(measures.get("gpd_scale").value()).isCloseTo(6.975468, within(5e-7));
        assertThat(measures.get("claim_var_99").value()).isCloseTo(27.290, within(5e-4));
        assertThat(measures.get("hill").value()).isCloseTo(0.631218032930951, within(1e-12));
    }

    @Test
    void theDefaultTailGivesTheWorkedFigures() {
        Assessment book = assess(PARETO, "layers: [{name: xl, retention: 20, cover: 20}]");
        Map<String, Measure> measures = book.measures();
        assertThat(book.exceedances()).isEqualTo(159);
        assertThat(measures.get("claim_var_99.5").value()).isCloseTo(14.0321, withinPercentage(0.01));
        assertThat(measures.get("claim_es_99.5").upper()).isCloseTo(69.8, withinPercentage(0.5));
        assertThat(measures.get("hill_var_99.5").value()).isCloseTo(14.1387, within(5e-5));
        assertThat(measures.get("shifted_hill").value()).isCloseTo(0.48586, withinPercentage(0.01));
        assertThat(measures.get("shifted_hill").upper())
                .isEqualTo(measures.get("gpd_shape").upper());
        assertThat(measures.get("layer_premium_xl").value())
                .isCloseTo(0.023947 * CLAIMS_PER_YEAR, withinPercentage(0.1));
        assertThat(measures.get("layer_premium_xl").lower()).isCloseTo(0.00852 * CLAIMS_PER_YEAR, withinPercentage(1));
        assertThat(measures.get("tail_fit_statistic").value()).isLessThan(2.5);
        assertThat(book.measures().get("gpd_shape").reason()).isNull();
    }

    @Test
    void aHigherConfidenceWidensTheInterval() {
        Books.study(
                PARETO,
                "",
                study -> assertThat(study.measure("claim_var_99", new Confidence(0.999))
                                .lower())
                        .isLessThan(study.measure("claim_var_99").lower()));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aFewClaimsAboveTheThresholdGiveReasonsAndAnEmpiricalQuantile(int count) {
        Assessment book = assess(
                withTail(Arrays.copyOf(new double[] {50, 20}, count)),
                "tail: {threshold: 10}, levels: [99, 99.95], layers: [{name: xl, retention: 9.5, cover: 0.2}]");
        assertThat(book.exceedances()).isEqualTo(count);
        for (String name : List.of("gpd_shape", "hill", "claim_es_99", "claim_var_99.95", "return_level_10y")) {
            assertThat(book.measures().get(name).value()).as(name).isNull();
            assertThat(book.measures().get(name).reason()).as(name).contains("needs");
        }
        assertThat(book.measures().get("layer_premium_xl").reason()).contains("needs 10 claims");
        Measure quantile = book.measures().get("claim_var_99");
        assertThat(quantile.value()).isCloseTo(9 * (989.5 + count) / 1000, within(1e-12));
        assertThat(quantile.reason()).contains("empirical");
    }

    @Test
    void fiftyEqualExcessesGiveAReasonAndAWarningOfACap() {
        Assessment book = assess(withTail(Books.repeated(50, 25)), "tail: {threshold: 10}");
        assertThat(book.exceedances()).isEqualTo(50);
        assertThat(book.measures().get("claim_var_99").reason())
                .isEqualTo("all 50 claims above the threshold are equal");
        assertThat(book.measures().get("endpoint").reason()).contains("tied");
        assertThat(book.doubts())
                .anyMatch(doubt -> doubt.message().startsWith("50 claims tie at the largest amount, 25:"));
    }

    @Test
    void aShapeAboveOneHasAQuantileAndALimitedLayerButNoShortfall() {
        Assessment book = assess(
                overTenYears(ideal(2000, p -> Math.pow(p, -1.1))),
                "levels: [50, 99], layers: [{name: open, retention: 2}, {name: xl, retention: 100, cover: 100}]");
        assertThat(book.measures().get("gpd_shape").value()).isCloseTo(1.1, within(0.02));
        assertThat(book.measures().get("claim_var_99").value()).isCloseTo(Math.pow(100, 1.1), withinPercentage(2));
        assertThat(book.measures().get("layer_premium_xl").upper()).isFinite();
        for (String name : List.of("claim_es_50", "claim_es_99", "layer_premium_open")) {
            assertThat(book.measures().get(name).infinite()).as(name).isTrue();
        }
        assertThat(book.notes()).anyMatch(note -> note.contains("no finite mean"));
    }

    @Test
    void figuresBelowTheThresholdComeFromTheClaimsEvenPastTheExactOnes() {
        Map<String, Measure> measures = assess(
                        overTenYears(ideal(40_000, p -> Math.pow(p, -0.25))),
                        "levels: [50, 90], layers: [{name: low, retention: 1.1, cover: 0.4}, {name: all, retention: 0}]")
                .measures();
        double rate = 20 * CLAIMS_PER_YEAR;
        assertThat(measures.get("claim_var_90").value()).isEqualTo(Math.pow(4000.5 / 40_000, -0.25));
        assertThat(measures.get("claim_var_50").value()).isCloseTo(Math.pow(2, 0.25), withinPercentage(0.1));
        assertThat(measures.get("claim_es_90").value()).isCloseTo(Math.pow(10, 0.25) / 0.75, withinPercentage(0.1));
        assertThat(measures.get("layer_premium_all").value()).isCloseTo(rate / 0.75, withinPercentage(0.1));
        assertThat(measures.get("layer_premium_low").value())
                .isCloseTo(rate * (Math.pow(1.1, -3) - Math.pow(1.5, -3)) / 3, withinPercentage(0.5));
    }

    @Test
    void cappedClaimsGiveTheLossesBeforeLimitsAndSaySo() {
        List<Claim> losses = overTenYears(ideal(30_000, p -> Math.pow(p, -0.5)));
        Assessment book = assess(Books.capped(losses, 1.2, 2.5, 20, 100, 100), "levels: [90, 99.5]");
        Measure far = book.measures().get("claim_var_99.5");
        assertThat(book.measures().get("gpd_shape").value()).isCloseTo(0.5, within(0.06));
        assertThat(Math.sqrt(200)).isBetween(far.lower(), far.upper());
        assertThat(book.measures().get("claim_var_90").value()).isCloseTo(Math.sqrt(10), withinPercentage(2));
        assertThat(far.reason()).isEqualTo("before policy limits");
        assertThat(book.measures().get("tail_fit_statistic").reason()).contains("capped");
        assertThat(book.doubts()).noneMatch(doubt -> doubt.code().equals("unflagged_cap"));
    }

    @Test
    void aLimitThatSwallowsTheTailIsNotTakenForTheQuantile() {
        Measure quantile =
                assess(Books.capped(PARETO, 2), "tail: {k: 100}").measures().get("claim_var_99");
        assertThat(quantile.value()).isNull();
        assertThat(quantile.reason()).contains("capped");
    }

    @Test
    void remarksWarnOfARejectedFitHeavyTiesAndExtrapolation() {
        Assessment book = assess(
                overTenYears(ideal(2000, p -> Math.ceil(Math.pow(p, -0.5)))),
                "tail: {k: 600}, levels: [99.99], layers: [{name: top, retention: 500}]");
        assertThat(book.notes()).anyMatch(note -> note.contains("repeat another's amount"));
        assertThat(book.measures().get("gpd_shape").reason()).contains("rejected");
        assertThat(book.measures().get("hill").reason()).contains("a plain Pareto tail is rejected");
        assertThat(book.measures().get("claim_var_99.99").reason()).contains("2,000 claims do not reach this level");
        assertThat(book.measures().get("layer_premium_top").reason()).contains("no claim reaches this layer");
    }

    @ParameterizedTest
    @ValueSource(strings = {"drees-kaufmann", "bootstrap", "reiss-thomas", "beirlant"})
    void aRuleChoosesTheTailOrSaysWhyItCouldNot(String rule) {
        String settings = "tail: {rule: " + rule + "}";
        List<Claim> frechet = overTenYears(ideal(2000, p -> Math.pow(-Math.log1p(-p), -0.5)));
        assertThat(assess(frechet, settings).exceedances())
                .isBetween(30L, 1000L)
                .isNotEqualTo(159);
        Assessment small = assess(frechet.subList(0, 125), settings);
        assertThat(small.exceedances()).isEqualTo(25);
        assertThat(small.notes()).anyMatch(note -> note.contains("a threshold rule needs 200 claims"));
    }

    @Test
    void aTailLargerThanTheBookIsRefusedAndAHugeOneIsCut() {
        assertThat(assess(PARETO, "tail: {k: 2000}").measures().get("gpd_shape").reason())
                .contains("less than");
        List<Claim> many = overTenYears(ideal(200_100, p -> Math.pow(p, -0.5)));
        Books.study(many, "tail: {threshold: 0.5}", study -> {
            assertThat(study.models().fits().exceedances()).isEqualTo(200_000);
            return assertThat(study.models().fits().choiceNote()).contains("raised");
        });
    }

    @Test
    void thePlotsAreShortAndPassThroughTheFiguresInUse() {
        List<Claim> danish = SharedData.claims("danish_fire.csv");
        Map<String, Measure> measures = assess(danish, "").measures();
        JsonNode plots = Json.MAPPER.valueToTree(Books.study(danish, "", Study::diagnostics));
        Map.of("hill", "hill", "shape", "gpd_shape").forEach((plot, measure) -> {
            JsonNode curve = plots.get(plot);
            assertThat(curve.get("points"))
                    .filteredOn(
                            point -> point.get("k").asInt() == curve.get("k").asInt())
                    .singleElement()
                    .satisfies(point -> assertThat(point.get("value").asDouble())
                            .isCloseTo(measures.get(measure).value(), within(1e-9)));
        });
        for (String plot : List.of("hill", "mean_excess", "shape", "qq", "return_levels", "extremal_index")) {
            assertThat(plots.get(plot).get("points")).as(plot).hasSizeBetween(25, 200);
        }
        assertThat(plots.at("/qq/points/0/observed").asDouble()).isEqualTo(263.250366);
        assertThat(plots.at("/return_levels/observed/0/year").asInt()).isEqualTo(1980);
    }
}
