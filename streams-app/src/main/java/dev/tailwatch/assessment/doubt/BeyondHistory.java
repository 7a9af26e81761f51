package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.tail.TailModel;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Years or claims that have happened, though the model all but rules them out. */
record BeyondHistory(ClaimWindow window, Valuation valuation, Storms storms, Prices prices, Fits fits, PaidLosses paid)
        implements Check {
    private static final double LEVEL = 0.995;
    private static final double CHANCE_OF_SEVERAL_YEARS = 0.02;
    private static final double CHANCE_OF_THE_WORST_YEAR = 0.005;
    private static final double CHANCE_OF_CLAIMS = 0.002;
    private static final int CLAIMS_TRIED = 5;

    private record Year(int year, double total) {}

    @Override
    public void look(Consumer<Finding> found) {
        new Memo<>(() -> years())
                .ifDefined()
                .flatMap(finding -> finding)
                .or(() -> claims())
                .ifPresent(found);
    }

    private Optional<Finding> years() {
        double valueAtRisk = paid.tailRisk(LEVEL).valueAtRisk();
        SortedMap<YearMonth, Double> totals =
                window.select(pane -> true, prices::factor).totals();
        // A part of a year, or a smaller book's year, counts as it stands: it can only understate a whole one.
        Map<Integer, Double> byYear = new HashMap<>();
        window.inSpan(totals)
                .forEach((month, total) -> byYear.merge(
                        month.getYear(),
                        total / Math.max(1, valuation.relativeExposure(month.getYear())),
                        Double::sum));
        List<Year> beyond = byYear.entrySet().stream()
                .map(year -> new Year(year.getKey(), year.getValue()))
                .filter(year -> year.total > valueAtRisk)
                .sorted(Comparator.comparingDouble(Year::total).reversed())
                .toList();
        long years = Math.max(byYear.size(), Math.round(window.observedDays() / ClaimWindow.DAYS_PER_YEAR));
        boolean several =
                beyond.size() > 1 && Chance.atLeast(beyond.size(), years, 1 - LEVEL) < CHANCE_OF_SEVERAL_YEARS;
        if (beyond.isEmpty()
                || (!several && years * paid.year().survival(beyond.get(0).total) > CHANCE_OF_THE_WORST_YEAR)) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                DoubtCode.BEYOND_HISTORY,
                beyond.stream()
                        .map(year -> Integer.toString(year.year))
                        .sorted()
                        .collect(Collectors.joining(" ")),
                "History contradicts the model: " + beyond.size() + " of " + years
                        + " years cost more than its 1-in-200 year of "
                        + Figures.money(valueAtRisk) + ", namely "
                        + Naming.listed(
                                beyond.stream()
                                        .map(year -> year.year + " (" + Figures.money(year.total) + ")")
                                        .toList(),
                                beyond.size())
                        + ".",
                "Annual VaR and ruin are too low. "
                        + (storms.areModelled()
                                ? "Check that every claim of a catastrophe has its event_id, and that any catastrophes table has storms this large."
                                : "If those years had catastrophes, send event_id with their claims or set catastrophes.")
                        + " If the book or its prices have changed, set exposure and inflation."));
    }

    private Optional<Finding> claims() {
        TailModel model = fits.gpd().model();
        List<Loss> top = fits.claims();
        for (int count = 1; count <= CLAIMS_TRIED; count++) {
            double chanceOfOne = model.survival(top.get(count - 1).amount());
            if (Math.pow(Chance.atLeast(count, fits.losses().claims(), chanceOfOne), 1 / fits.widening())
                    < CHANCE_OF_CLAIMS) {
                List<Claim> named = top.stream().limit(count).map(Loss::claim).toList();
                return Optional.of(new Finding(
                        DoubtCode.BEYOND_HISTORY,
                        "claims",
                        "The fitted tail expects "
                                + Figures.probability(
                                        chanceOfOne * fits.losses().claims()) + " claims as large as "
                                + Naming.claims(named, count) + " in a history of this length.",
                        "Return levels and annual VaR are too low if the amounts are right. Raise tail.threshold, or give the largest"
                                + " risks a portfolio of their own."));
            }
        }
        return Optional.empty();
    }
}
