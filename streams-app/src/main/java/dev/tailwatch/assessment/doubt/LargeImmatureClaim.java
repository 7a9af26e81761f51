package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Maturity;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.assessment.model.Ruin;
import dev.tailwatch.assessment.plot.RuinCurve;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.Loss;
import java.util.Optional;
import java.util.function.Consumer;

/** A claim that is too young for the fit, and so large that the figures will rise once it is in. */
record LargeImmatureClaim(Maturity maturity, PaidLosses paid, Ruin ruin, PaidLosses paidWithYoung, Ruin ruinWithYoung)
        implements Check {
    private static final double LEAST_LEAP = 2;
    private static final double LEAST_RISE = 0.1;
    private static final double LEAST_RUIN = 0.001;

    @Override
    public void look(Consumer<Finding> found) {
        if (maturity.outcome() != Maturity.Outcome.MATURE_ONLY) {
            return;
        }
        Loss largest = maturity.all().largest(1).get(0);
        double leap = largest.amount() / maturity.fitted().largest(1).get(0).amount();
        if (leap < LEAST_LEAP) {
            return;
        }
        effect().map(effect -> new Finding(
                        DoubtCode.IMMATURE,
                        Long.toHexString(largest.claim().id().hash()),
                        "Claim " + Naming.claim(largest.claim()) + " is " + Figures.number(leap)
                                + " times the largest in the fit, but is too young to be in it.",
                        "With the young claims fitted as they stand, " + effect
                                + ". The doubt ends when the claim is " + Text.count(maturity.age(), "month")
                                + " old and joins the fit. Until then, check its amount and allow for the rise."))
                .ifPresent(found);
    }

    /** Empty if it is too small to matter. */
    private Optional<String> effect() {
        double rise = annualVar(paidWithYoung) / annualVar(paid) - 1;
        if (rise >= LEAST_RISE) {
            return Optional.of("the 1-in-200 year is " + Figures.percent(rise) + " higher");
        }
        return new Memo<>(() -> Math.max(LEAST_RUIN, 2 * chance(ruin)))
                .ifDefined()
                .flatMap(least ->
                        new Memo<>(() -> chance(ruinWithYoung)).ifDefined().filter(withClaim -> withClaim >= least))
                .map(withClaim -> "the chance of ruin within a year is " + Figures.percent(withClaim));
    }

    private static double chance(Ruin ruin) {
        return RuinCurve.resolved(ruin.withinAYear(Confidence.NINETY_FIVE)).value();
    }

    private static double annualVar(PaidLosses paid) {
        return paid.tailRisk(0.995).valueAtRisk();
    }
}
