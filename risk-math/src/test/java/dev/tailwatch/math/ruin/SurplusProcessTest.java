package dev.tailwatch.math.ruin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.loss.PolicyLimits;
import dev.tailwatch.math.loss.Severity;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurplusProcessTest {

    private static final SurplusProcess LOMAX = new SurplusProcess(1, Severity.lomax(2, 1), 1.1);

    @ParameterizedTest
    @CsvSource({
        "0, 200, 220, 30, 0.028717",
        "0, 200, 190, 30, 0.249543",
        "0, 1e6, 1001000, 2000, 0.049516",
        "0.5, 200, 220, 50, 0.095575",
        "0.5, 1e6, 1005000, 5000, 0.049158"
    })
    void matchesKnownOneYearRuinInAnyUnitOfMoney(
            double shape, double claims, double premium, double surplus, double ruin) {
        double plain = new SurplusProcess(claims, Severity.generalizedPareto(0, 1 - shape, shape), premium)
                .ruinWithin(1, surplus);

        assertThat(plain).isCloseTo(ruin, withinPercentage(0.1));
        for (double unit : new double[] {1e-6, 1e9}) {
            Severity severity = Severity.generalizedPareto(0, unit * (1 - shape), shape);
            assertThat(new SurplusProcess(claims, severity, unit * premium).ruinWithin(1, unit * surplus))
                    .isCloseTo(plain, within(1e-7));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1.1, 1e300, 20, 150, 300, 1",
        "0.6, 40, 20, 60, 40, 1",
        "-0.6, 1e300, 20, 25, 15, 1",
        "0.3, 1e300, 2, 6, 0.01, 5",
        "0.5, 1.2, 3, 3, 3, 1"
    })
    void agreesWithSimulatedYears(
            double shape, double limit, double claims, double premium, double surplus, double years) {
        SplittableRandom random = new SplittableRandom(1);
        int paths = 100_000;
        int ruined = 0;
        for (int path = 0; path < paths; path++) {
            double paid = 0;
            for (double time = random.nextExponential() / claims;
                    time < years;
                    time += random.nextExponential() / claims) {
                paid += Math.min(limit, 1 + (Math.exp(shape * random.nextExponential()) - 1) / shape);
                if (paid > surplus + premium * time) {
                    ruined++;
                    break;
                }
            }
        }
        double simulated = (double) ruined / paths;
        Severity severity = Severity.generalizedPareto(1, 1, shape).limitedBy(PolicyLimits.of(limit));

        assertThat(simulated).isBetween(0.01, 0.99);
        assertThat(new SurplusProcess(claims, severity, premium).ruinWithin(years, surplus))
                .isCloseTo(simulated, within(3.5 * Math.sqrt(simulated * (1 - simulated) / paths)));
    }

    @ParameterizedTest
    @CsvSource({"20000, 1", "49000, 0.7647", "52000, 0.0807", "100000, 0"})
    void aMillionUnderpricedClaimsRuinAsABrownianMotionWould(double surplus, double ruin) {
        assertThat(new SurplusProcess(1e6, Severity.exponential(1), 950_000).ruinWithin(1, surplus))
                .isCloseTo(ruin, within(1e-3));
    }

    @Test
    void exponentialClaimsFollowErlangsFormula() {
        SurplusProcess process = new SurplusProcess(1, Severity.exponential(1), 1.1);
        Bounds bounds = process.ultimateRuinBounds(30, 1 << 14);

        assertThat(process.ultimateRuin(30)).isCloseTo(0.059452, within(5e-7));
        assertThat(bounds.lower()).isCloseTo(0.059307, within(5e-7));
        assertThat(bounds.upper()).isCloseTo(0.059587, within(5e-7));
        assertThat(process.lundbergExponent()).isCloseTo(1.0 / 11, within(1e-12));
        assertThat(process.ultimateRuin(0)).isCloseTo(1 / 1.1, within(1e-15));
        assertThat(process.ultimateRuin(-1)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"50, 0.299057, 0.299240, 0.196", "1000, 0.011335, 0.011353, 0.00999"})
    void lomaxClaimsLieBetweenKnownBounds(double surplus, double lower, double upper, double asymptote) {
        Bounds bounds = LOMAX.ultimateRuinBounds(surplus, 1 << 14);

        assertThat(bounds.lower()).isCloseTo(lower, within(5e-7));
        assertThat(bounds.upper()).isCloseTo(upper, within(5e-7));
        assertThat(LOMAX.ultimateRuin(surplus)).isBetween(lower, upper);
        assertThat(LOMAX.heavyTailAsymptote(surplus)).isCloseTo(asymptote, withinPercentage(0.1));
    }

    @Test
    void ruinIsCertainWithoutANetProfit() {
        assertThat(new SurplusProcess(1, Severity.exponential(1), 1).ultimateRuin(1e9))
                .isEqualTo(1);
        SurplusProcess noMean = new SurplusProcess(1, Severity.lomax(0.9, 1), 1e9);
        assertThat(noMean.ultimateRuinBounds(1e9, 16)).isEqualTo(new Bounds(1, 1));
        assertThat(noMean.safetyLoading()).isEqualTo(-1);
        assertThatThrownBy(noMean::lundbergExponent).hasMessageContaining("ruin is certain");
    }

    @Test
    void aHeavyTailHasALundbergBoundOnlyUnderALimit() {
        assertThatThrownBy(LOMAX::lundbergExponent).isInstanceOf(UndefinedException.class);
        assertThatThrownBy(new SurplusProcess(1, Severity.lomax(9, 8), 2)::lundbergExponent)
                .isInstanceOf(UndefinedException.class);
        SurplusProcess limited = new SurplusProcess(1, LOMAX.severity().limitedBy(PolicyLimits.of(20)), 1.1);

        double decay = Math.log(limited.ultimateRuin(100) / limited.ultimateRuin(150)) / 50;
        assertThat(limited.lundbergExponent()).isCloseTo(decay, withinPercentage(0.01));
    }

    @TestFactory
    Stream<DynamicTest> matchesThePeersAdjustmentCoefficients() {
        return Reference.cases(
                "ruin.json",
                "adjustment",
                reference -> reference.expect(
                        "adjustment_coefficient", process(reference).lundbergExponent()));
    }

    @TestFactory
    Stream<DynamicTest> matchesThePeersUltimateRuin() {
        return Reference.cases("ruin.json", "ruin", reference -> {
            SurplusProcess process = process(reference);
            double[] surpluses = reference.parameters("u");
            if (!reference.json().get("kind").asText().equals("peer")) {
                reference.expect(
                        "psi",
                        Arrays.stream(surpluses).map(process::ultimateRuin).toArray());
                return;
            }
            // These cases ask a discretising method for bounds around the exact value.
            for (int i = 0; i < surpluses.length; i++) {
                double exact = reference.json().at("/expected/psi/" + i).asDouble();
                Bounds bounds = process.ultimateRuinBounds(surpluses[i], 1024);
                assertThat(exact).isBetween(bounds.lower() - 1e-14, bounds.upper() + 1e-14);
                assertThat(process.ultimateRuin(surpluses[i])).isCloseTo(exact, withinPercentage(0.01));
            }
        });
    }

    private static SurplusProcess process(Reference reference) {
        JsonNode parameters = reference.json().get("parameters");
        JsonNode claims = parameters.get("claims");
        Severity severity = switch (claims.path("family").asText()) {
            case "exponential" -> Severity.exponential(1 / claims.get("rate").asDouble());
            case "mixed exponential" ->
                Severity.exponential(1 / claims.at("/rates/0").asDouble())
                        .mixedWith(
                                Severity.exponential(1 / claims.at("/rates/1").asDouble()),
                                claims.at("/weights/1").asDouble());
            case "erlang" ->
                new PeerLaws.Erlang(
                        claims.get("shape").asInt(), claims.get("rate").asDouble());
            case "lomax" ->
                Severity.lomax(
                        claims.get("shape").asDouble(), claims.get("scale").asDouble());
            case "lognormal" ->
                new PeerLaws.Lognormal(
                        claims.get("meanlog").asDouble(), claims.get("sdlog").asDouble());
            default -> Severity.empirical(reference.data());
        };
        return parameters.has("loading")
                ? new SurplusProcess(1, severity, (1 + reference.parameter("loading")) * severity.mean())
                : new SurplusProcess(reference.parameter("claim_rate"), severity, reference.parameter("premium_rate"));
    }
}
