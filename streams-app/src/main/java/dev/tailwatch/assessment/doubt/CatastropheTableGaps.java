package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.ForecastSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A catastrophe model's table that leaves out some of the risk that it stands for. */
record CatastropheTableGaps(
        ClaimWindow window,
        PortfolioSettings settings,
        Set<Correction> corrections,
        Storms storms,
        Prices prices,
        StormLosses stormLosses)
        implements Check {
    private static final double CHANCE = 0.001;

    /** A table has only some round losses, so an event stands for storms of up to twice its own. */
    private static final double LEAST_LIKE_LOSS = 0.5;

    private static final double LEAST_SHARE_OF_LOSSES = 0.02;

    @Override
    public void look(Consumer<Finding> found) {
        List<ForecastSettings.Catastrophe> table = settings.forecast().catastrophes();
        if (table.isEmpty() || !corrections.contains(Correction.STORMS)) {
            return;
        }
        if (table.stream().anyMatch(ForecastSettings.Catastrophe::varies)) {
            found.accept(new Finding(
                    DoubtCode.MEAN_LOSSES,
                    "",
                    "The catastrophes table gives standard deviations, but each event is taken to cost exactly its mean loss.",
                    "Annual VaR, shortfall and ruin may be far too low. Split each event into several rows of different loss that share"
                            + " its rate, and drop the deviations."));
        }
        if (storms.areApart()) {
            window.requireDates();
            missingStorms(table).ifPresent(found);
        }
    }

    /** The table replaces every storm seen, so those that it lacks are in no figure. */
    private Optional<Finding> missingStorms(List<ForecastSettings.Catastrophe> table) {
        double[] totals = stormLosses.totals();
        Arrays.sort(totals);
        List<ForecastSettings.Catastrophe> events = table.stream()
                .sorted(Comparator.comparingDouble(ForecastSettings.Catastrophe::loss)
                        .reversed())
                .toList();
        double material = LEAST_SHARE_OF_LOSSES
                * window.select(pane -> true, prices::factor).total();
        long days = window.observedDays();
        double rate = 0;
        double cost = 0;
        for (int count = 1, next = 0; count <= totals.length; count++) {
            double total = totals[totals.length - count];
            for (; next < events.size() && events.get(next).loss() >= LEAST_LIKE_LOSS * total; next++) {
                rate += events.get(next).rate();
            }
            cost += total;
            if (cost > material && Chance.atLeast(count, days, rate / ClaimWindow.DAYS_PER_YEAR) < CHANCE) {
                return Optional.of(new Finding(
                        DoubtCode.BEYOND_HISTORY,
                        "storms",
                        "History contradicts the catastrophes table: it has " + Text.count(count, "storm") + " of "
                                + Figures.money(total) + " or more, where the table expects "
                                + (rate == 0 ? "none" : Naming.about(rate * storms.yearsObserved()))
                                + " of even half that size.",
                        "The table replaces all the storms seen, which cost "
                                + Figures.money(Arrays.stream(totals).sum() / storms.yearsObserved())
                                + " a year, so the annual figures are too low. Give it every peril and the smaller events too, in the unit"
                                + " of the claims."));
            }
        }
        return Optional.empty();
    }
}
