package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.math.reinsurance.Recoveries;
import dev.tailwatch.math.reinsurance.Recoveries.Account;
import dev.tailwatch.math.reinsurance.Treaty;
import dev.tailwatch.settings.PortfolioSettings;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** What this treaty year's actual claims have used of each treaty. The figures are exact, so rules on them go critical. */
final class ErosionMeasures implements MeasureGroup {
    static final String NO_LIMIT = "the treaty has no limit for the year";

    private final PortfolioSettings settings;
    private final Erosion erosion;
    private final List<Treaty> treaties;

    ErosionMeasures(PortfolioSettings settings, Erosion erosion) {
        this.settings = settings;
        this.erosion = erosion;
        treaties = settings.reinsurance().treaties();
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        if (!treaties.isEmpty() && settings.capitalAsOf() != null) {
            measures.accept("net_surplus", at -> netSurplus());
        }
        for (int t = 0; t < treaties.size(); t++) {
            int place = t;
            String name = treaties.get(t).name();
            boolean unlimited = Double.isInfinite(treaties.get(t).limit());
            measures.accept("treaty_recovered_" + name, at -> figure(place, Account::recovered));
            measures.accept("treaty_reinstatement_premium_" + name, at -> figure(place, Account::reinstatementPremium));
            measures.accept(
                    "treaty_cover_left_" + name,
                    at -> unlimited
                            ? Measure.infinite(NO_LIMIT, Double.POSITIVE_INFINITY)
                            : figure(place, Account::coverLeft));
            measures.accept(
                    "treaty_erosion_" + name,
                    at -> unlimited ? Measure.undefined(NO_LIMIT) : figure(place, Account::erosion));
        }
    }

    private Measure figure(int treaty, ToDoubleFunction<Account> figure) {
        return since(
                erosion.year().from(),
                Measure.exact(figure.applyAsDouble(erosion.accounts().get(treaty))));
    }

    private Measure netSurplus() {
        Measure surplus = Measure.exact(erosion.netSurplus());
        LocalDate first = Objects.requireNonNull(settings.capitalAsOf()).plusDays(1);
        return since(Recoveries.startOfYear(first, settings.reinsurance().yearStarts()), surplus);
    }

    private Measure since(LocalDate start, Measure measure) {
        return erosion.seenOnlyFrom(start)
                .map(first -> measure.because("more cover may be used: the treaty year began on " + start
                        + ", and the claims on hand on " + first))
                .orElse(measure);
    }

    @Override
    public void urgentNotes(Consumer<String> notes) {
        if (treaties.isEmpty()) {
            return;
        }
        erosion.accounts().stream()
                .filter(account -> account.coverLeft() <= 0)
                .forEach(account -> notes.accept(
                        "Treaty " + account.treaty().name() + " is used up, and pays nothing more on losses up to "
                                + erosion.year().to() + "."));
    }

    @Override
    public void notes(Consumer<String> notes) {
        if (!treaties.isEmpty()) {
            DateRange year = erosion.year();
            notes.accept("The treaty year runs from " + year.from() + " to " + year.to()
                    + ". What is recovered counts only the claims reported, and net figures describe a fresh year.");
        }
    }
}
