package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.forecast.StormLosses;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.loss.StormFit;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.WindowSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Claims that come together in ways that the model of a year does not know, or knows too little of. */
record Clustering(
        ClaimWindow window,
        PortfolioSettings settings,
        Set<Correction> corrections,
        Storms storms,
        StormLosses stormLosses,
        Fits fits)
        implements Check {
    private static final double MOST_INDEX = 0.7;

    /** Storms smaller than this share of a year's losses cannot move its figures by much. */
    private static final double LEAST_STORM = 0.05;

    private static final String CURE =
            "Annual loss and ruin take claims as independent, so they are too low. Send event_id with the claims of"
                    + " each catastrophe, so that storms are modelled apart.";

    @Override
    public void look(Consumer<Finding> found) {
        if (window.hasUndatedEvents()) {
            found.accept(new Finding(
                    DoubtCode.CLUSTERS,
                    "undated",
                    "The events have no loss dates, so nothing shows whether large losses come together.",
                    "The intervals take them as independent, and are too narrow if they are not. Give the claims their loss dates,"
                            + " or set accept_doubts: [clusters]."));
        }
        window.requireDates();
        double largest = storms.seen().stream().mapToDouble(Claim::amount).max().orElse(0);
        if (largest > LEAST_STORM * window.total() / storms.yearsObserved()
                && settings.window().basis() == WindowSettings.Basis.CLAIM) {
            List<Claim> named = storms.seen().stream()
                    .sorted(Comparator.comparingDouble(Claim::amount).reversed())
                    .toList();
            String names = Naming.claims(named, named.size());
            if (!storms.areApart()) {
                found.accept(new Finding(
                        DoubtCode.CLUSTERS,
                        "storms",
                        "The claims of " + Text.count(named.size(), "storm") + " are taken as independent: " + names
                                + ".",
                        "Annual loss and ruin are too low. "
                                + (corrections.contains(Correction.STORMS)
                                        ? "Too few claims lie outside storms to model the two apart, so set basis: occurrence."
                                        : "Remove as_recorded, so that storms are modelled apart.")));
                return;
            }
            if (stormLosses.fit().laws().contains(StormFit.Law.OBSERVED)) {
                found.accept(new Finding(
                        DoubtCode.FEW_STORMS,
                        "",
                        "History cannot show the worst storm, since it has only " + named.size() + ": " + names + ".",
                        "The figures allow for no larger one, and their intervals have no upper end. Load a history with "
                                + StormFit.FEWEST_TO_FIT
                                + " storms or more, or set catastrophes to a catastrophe model's event loss table."));
            }
        }
        clusters().ifPresent(found);
    }

    private Optional<Finding> clusters() {
        if (fits.isOneCluster()) {
            List<LocalDate> dates =
                    fits.claims().stream().map(Loss::date).sorted().toList();
            return Optional.of(new Finding(
                    DoubtCode.CLUSTERS,
                    "",
                    "All " + Text.count(fits.exceedances(), "claim") + " above the threshold lie in "
                            + Naming.period(new DateRange(dates.get(0), dates.get(dates.size() - 1))) + ".",
                    CURE));
        }
        double index = fits.widening() > 1
                ? fits.extremalIndex().intervals(Confidence.NINETY_FIVE).value()
                : 1;
        return index >= MOST_INDEX
                ? Optional.empty()
                : Optional.of(new Finding(
                        DoubtCode.CLUSTERS,
                        "",
                        "Large claims come in clusters of " + Figures.number(1 / index) + " on average.",
                        CURE));
    }
}
