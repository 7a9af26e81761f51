package dev.tailwatch.math.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.math.Reference;
import dev.tailwatch.math.UndefinedException;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompoundLossTest {

    private static final CompoundLoss EXPONENTIAL = new CompoundLoss(Frequency.poisson(200), Severity.exponential(1));

    @ParameterizedTest
    @CsvSource({
        "0, 200, 0, 254.303, 261.529",
        "0, 200, 0.04, 332.139, 352.004",
        "0, 1e6, 0, 1003646, 1004094",
        "0, 1e6, 0.0025, 1133536, 1150880",
        "0.5, 200, 0, 408.77, 606.33",
        "0.5, 1e6, 0, 1015849, 1029456"
    })
    void matchesKnownTotalsInAnyUnitOfMoney(double shape, double claims, double contagion, double var, double es) {
        for (double unit : new double[] {1, 1e-6, 1e9}) {
            Severity severity = Severity.generalizedPareto(0, unit * (1 - shape), shape);
            TailRisk risk = new CompoundLoss(new Frequency(claims, contagion), severity).tailRisk(0.995);

            double tolerance = 0.005 * (var - claims);
            assertThat(risk.valueAtRisk() / unit).isCloseTo(var, within(tolerance));
            assertThat(risk.expectedShortfall() / unit).isCloseTo(es, within(tolerance));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-0.5, 0.5, 0, 1e300", "-0.5, 3000, 0, 1e300", "0, 20000, 0, 1e300", "0.2, 5000, 0, 1e300",
        "0.3, 2000, 1, 1e300", "0.3, 50, 5, 1e300", "0.5, 0.05, 0, 1e300", "0.7, 20000, 0, 1e300",
        "0.9, 10000, 0, 1e300", "1.1, 200, 0, 1e300", "1.1, 100000, 0, 1e300", "2, 200, 0.1, 1e300",
        "0.7, 5, 0, 30", "1.1, 300, 0, 1000"
    })
    void aShortLatticeIsWithinItsResolutionOfAFineOne(double shape, double claims, double contagion, double limit) {
        Severity severity = Severity.generalizedPareto(0.5, 1, shape).limitedBy(PolicyLimits.of(limit));
        CompoundLoss loss = new CompoundLoss(new Frequency(claims, contagion), severity);
        int cells = 1 << 18;
        LossDistribution fine =
                LossDistribution.onLattice(loss, loss.tailRisk(0.999).valueAtRisk() / (0.7 * cells), cells);

        for (double level : new double[] {0.99, 0.999}) {
            TailRisk risk = loss.tailRisk(level);
            assertThat(risk.valueAtRisk()).isCloseTo(fine.valueAtRisk(level), within(risk.resolution()));
            assertThat(risk.expectedShortfall())
                    .isCloseTo(fine.expectedShortfall(level), within(risk.resolution() + 1e-9 * loss.mean()));
        }
    }

    @TestFactory
    Stream<DynamicTest> matchesPanjerOnTheSameLattice() {
        return Reference.cases("aggregate_loss.json", "aggregate", reference -> {
            JsonNode counts = reference.json().at("/parameters/frequency");
            double size = counts.path("size").asDouble();
            Frequency frequency = counts.has("lambda")
                    ? Frequency.poisson(counts.get("lambda").asDouble())
                    : Frequency.negativeBinomial(size / counts.get("prob").asDouble() - size, size);
            double step = reference.parameter("step");
            CompoundLoss loss = new CompoundLoss(frequency, rounded(reference, step));
            LossDistribution total = LossDistribution.onLattice(loss, step, 1 << 17);
            double[] levels = reference.parameters("levels");

            reference.expect("mean", loss.mean());
            reference.expect("var", at(levels, total::valueAtRisk));
            reference.expect("cdf_at_var", at(levels, level -> total.cumulativeProbability(total.valueAtRisk(level))));
            reference.expect("cte", at(levels, total::conditionalTailExpectation));
            reference.expect("es", at(levels, total::expectedShortfall));
        });
    }

    @Test
    void aYearThatIsUsuallyFreeOfClaimsHasNoValueAtRisk() {
        TailRisk risk = new CompoundLoss(Frequency.poisson(0.004), Severity.exponential(10)).tailRisk(0.995);

        assertThat(risk.valueAtRisk()).isZero();
        assertThat(risk.expectedShortfall()).isCloseTo(8, within(1e-9));
    }

    @Test
    void withAnInfiniteMeanOneClaimDecidesTheValueAtRisk() {
        TailRisk risk = new CompoundLoss(Frequency.poisson(1e6), Severity.lomax(0.5, 1)).tailRisk(0.995);

        assertThat(risk.valueAtRisk()).isCloseTo(Math.pow(1e6 / 0.005, 2), withinPercentage(0.5));
        assertThat(risk.expectedShortfall()).isInfinite();
    }

    @Test
    void refusesALevelInPercentAndALatticeThatIsTooShort() {
        assertThatIllegalArgumentException().isThrownBy(() -> EXPONENTIAL.tailRisk(99.5));
        assertThatIllegalArgumentException().isThrownBy(() -> LossDistribution.onLattice(EXPONENTIAL, 1, 1000));
        assertThatThrownBy(() -> LossDistribution.onLattice(EXPONENTIAL, 1, 256).valueAtRisk(0.995))
                .isInstanceOf(UndefinedException.class);
    }

    @ParameterizedTest
    @CsvSource({"EXPECTED_VALUE, 220", "STANDARD_DEVIATION, 202", "VARIANCE, 240", "EXPONENTIAL_UTILITY, 222.222"})
    void pricesByEachPrinciple(PremiumPrinciple principle, double premium) {
        assertThat(principle.premium(EXPONENTIAL, 0.1)).isCloseTo(premium, within(5e-4));
    }

    @Test
    void pricesNegativeBinomialCountsAndAnAddedRisk() {
        CompoundLoss loss = new CompoundLoss(Frequency.negativeBinomial(200, 25), Severity.exponential(1));

        assertThat(loss.variance()).isCloseTo(400 + 1600, within(1e-9));
        assertThat(PremiumPrinciple.EXPONENTIAL_UTILITY.premium(loss, 0.1)).isCloseTo(250 * Math.log(9), within(1e-9));
        assertThat(PremiumPrinciple.EXPONENTIAL_UTILITY.premium(loss, 0.2)).isInfinite();
        assertThat(PremiumPrinciple.covariancePremium(EXPONENTIAL, 50, 0.1)).isCloseTo(245, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"EXPECTED_VALUE, 1", "STANDARD_DEVIATION, 0.5", "VARIANCE, 0.5", "EXPONENTIAL_UTILITY, 0.001"})
    void aPremiumNeedsItsMomentOrALimit(PremiumPrinciple principle, double shape) {
        Frequency counts = Frequency.poisson(10);
        Severity heavy = Severity.generalizedPareto(0, 1, shape);

        assertThat(principle.premium(new CompoundLoss(counts, heavy), 0.1)).isInfinite();
        assertThat(principle.premium(new CompoundLoss(counts, heavy.limitedBy(PolicyLimits.of(50))), 0.1))
                .isFinite();
        assertThat(principle.premium(new CompoundLoss(counts, Severity.generalizedPareto(0, 1, shape - 0.01)), 0.1))
                .isFinite();
    }

    private static double[] at(double[] levels, DoubleUnaryOperator figure) {
        return Arrays.stream(levels).map(figure).toArray();
    }

    /** The peer rounds each claim to the nearest lattice point. */
    private static Severity rounded(Reference reference, double step) {
        JsonNode claims = reference.json().at("/parameters/claims");
        if (claims.isTextual()) {
            return Severity.empirical(at(reference.data(), x -> Math.floor(x / step + 0.5) * step));
        }
        DoubleUnaryOperator survival;
        if (claims.has("sdlog")) {
            LogNormalDistribution law = new LogNormalDistribution(
                    claims.get("meanlog").asDouble(), claims.get("sdlog").asDouble());
            survival = x -> 1 - law.cumulativeProbability(x);
        } else {
            survival = Severity.generalizedPareto(
                    claims.get("location").asDouble(),
                    claims.get("scale").asDouble(),
                    claims.get("shape").asDouble())::survival;
        }
        int last = (int) Math.round(claims.get("cap").asDouble() / step);
        double[] amounts = new double[last + 1];
        double[] masses = new double[last + 1];
        for (int j = 0; j <= last; j++) {
            amounts[j] = j * step;
            masses[j] = survival.applyAsDouble((j - 0.5) * step)
                    - (j == last ? 0 : survival.applyAsDouble((j + 0.5) * step));
        }
        return Severity.weighted(amounts, masses);
    }
}
