package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.assessment.treaty.KeptLoss;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.group.MemberLoss;
import dev.tailwatch.settings.PortfolioSettings;
import java.util.function.BiConsumer;

/** The capital that a portfolio would need alone. It takes nine lattices, so is offered only where something reads it. */
final class CapitalMeasures implements MeasureGroup {
    private static final String RISK_CAPITAL = "risk_capital";

    private final PortfolioSettings settings;
    private final PaidLosses paid;
    private final KeptLoss kept;

    CapitalMeasures(PortfolioSettings settings, PaidLosses paid, KeptLoss kept) {
        this.settings = settings;
        this.paid = paid;
        this.kept = kept;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        if (settings.inGroup()
                || settings.rules().stream().anyMatch(rule -> rule.measure().equals(RISK_CAPITAL))) {
            measures.accept(RISK_CAPITAL, this::capital);
        }
    }

    private Measure capital(Confidence confidence) {
        MemberLoss year = kept.at(confidence);
        Measure capital = paid.afterLimits(Measure.of(year.riskCapital()));
        return year.centre().hasCapital()
                ? capital
                : capital.because("this understates the risk, since the years beyond the value at risk raise the mean");
    }
}
