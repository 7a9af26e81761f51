package dev.tailwatch.benchmarks.coverage;

import dev.tailwatch.settings.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A portfolio whose measures are known: from closed forms and quadrature for one claim, from simulated years for the
 * annual figures, and from Panjer's recursion for ultimate ruin.
 *
 * <p>Its layer runs from the 99% claim to the 99.9% claim, its premium has a loading of 10%, and its capital makes ruin
 * within a year a 2% event.
 *
 * @param measures the true value of each measure, by name
 */
record TrueBook(Settings settings, Map<String, Double> measures) {
    private static final int YEARS = 200_000;
    private static final int LADDER_CELLS = 8000;
    private static final double TAIL = 0.005;
    private static final double LOADING = 0.1;
    private static final double RUIN = 0.02;

    static TrueBook of(ClaimLaw law, double claimsPerYear, SplittableRandom random) {
        double mean = claimsPerYear * law.stopLoss(0);
        double premium = (1 + LOADING) * mean;
        // A claim this large puts its year beyond the value at risk. Its excess is added exactly rather than drawn,
        // since the mean of so heavy a tail would converge too slowly.
        double cap = law.exceededWith(TAIL / 50 / claimsPerYear) + mean / 5;
        double[] totals = new double[YEARS];
        double[] worstDeficits = new double[YEARS];
        for (int year = 0; year < YEARS; year++) {
            double paid = 0;
            for (double time = random.nextExponential() / claimsPerYear;
                    time < 1;
                    time += random.nextExponential() / claimsPerYear) {
                double claim = law.draw(random);
                paid += claim;
                totals[year] += Math.min(claim, cap);
                worstDeficits[year] = Math.max(worstDeficits[year], paid - premium * time);
            }
        }
        double capital = exceededWith(RUIN, worstDeficits);
        double annualVar = exceededWith(TAIL, totals);
        double beyond = Arrays.stream(totals)
                        .map(total -> Math.max(0, total - annualVar))
                        .sum()
                / YEARS;
        double claimVar = law.exceededWith(TAIL);
        double retention = law.exceededWith(0.01);
        double top = law.exceededWith(0.001);

        Map<String, Double> measures = new LinkedHashMap<>();
        measures.put("claim_var_99.5", claimVar);
        measures.put("claim_es_99.5", claimVar + law.stopLoss(claimVar) / TAIL);
        measures.put("layer_premium_xl", claimsPerYear * (law.stopLoss(retention) - law.stopLoss(top)));
        measures.put("annual_var_99.5", annualVar);
        measures.put("annual_es_99.5", annualVar + (beyond + claimsPerYear * law.stopLoss(cap)) / TAIL);
        measures.put("ruin_1y", RUIN);
        measures.put("ruin_ultimate", ultimateRuin(law, capital));
        String settings =
                "defaults: {capital: %s, premium_per_year: %s, layers: [{name: xl, retention: %s, cover: %s}]}"
                        .formatted(capital, premium, retention, top - retention);
        return new TrueBook(Settings.parse(settings), measures);
    }

    private static double exceededWith(double probability, double[] sample) {
        double[] sorted = sample.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.round((1 - probability) * sorted.length)];
    }

    /** The worst deficit ever is a geometric sum of ladder heights, here rounded to the nearest lattice point. */
    private static double ultimateRuin(ClaimLaw law, double capital) {
        double step = capital / (LADDER_CELLS - 0.5);
        double scale = step / law.stopLoss(0) / (1 + LOADING);
        double[] ladder = new double[LADDER_CELLS];
        Arrays.setAll(ladder, j -> scale * (j == 0 ? law.survival(step / 4) / 2 : law.survival(j * step)));
        double[] deficit = new double[LADDER_CELLS];
        for (int j = 0; j < LADDER_CELLS; j++) {
            double sum = j == 0 ? LOADING / (1 + LOADING) : 0;
            for (int i = 1; i <= j; i++) {
                sum += ladder[i] * deficit[j - i];
            }
            deficit[j] = sum / (1 - ladder[0]);
        }
        return 1 - Arrays.stream(deficit).sum();
    }
}
