package dev.tailwatch.benchmarks.alerts;

import static dev.tailwatch.benchmarks.alerts.LomaxPortfolio.SHAPE;
import static dev.tailwatch.benchmarks.alerts.LomaxPortfolio.TRUE_VAR;
import static java.util.Objects.requireNonNull;

import dev.tailwatch.benchmarks.alerts.Vigil.Outcome;
import dev.tailwatch.settings.PortfolioSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.ToIntFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the false and true alarms of the rules as Markdown tables. Exits with 1 if a target is missed. */
@Command(name = "alerts", mixinStandardHelpOptions = true, description = "Measures false alarms and time to an alert.")
public final class AlertStudy implements Callable<Integer> {
    private static final int WINDOW_YEARS = 5;
    private static final int YEARS = 10;
    private static final int YEARS_AFTER_JUMP = 4;
    private static final String RATIO = "{name: ratio, measure: recent_exceedance_ratio, above: 1}";

    @Option(names = "--portfolios", description = "Default: ${DEFAULT-VALUE}.")
    private int portfolios = 300;

    @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}.")
    private long seed = 2026;

    @Option(names = "--every-day", description = "Passes over no day, however far from critical. Much slower.")
    private boolean everyDay;

    private final List<Map<String, Outcome>> steady = new ArrayList<>();
    private final List<Map<String, Outcome>> young = new ArrayList<>();
    private final List<Map<String, Outcome>> jumped = new ArrayList<>();
    private final List<Integer> dailyVar = new ArrayList<>();
    private final List<Integer> dailyRatio = new ArrayList<>();
    private boolean missed;

    public static void main(String[] args) {
        System.exit(new CommandLine(new AlertStudy()).execute(args));
    }

    @Override
    public Integer call() {
        PortfolioSettings nearLimit = LomaxPortfolio.settings(onVar("at", 1), onVar("below", 0.9), RATIO);
        PortfolioSettings wellBelow = LomaxPortfolio.settings(onVar("jump", 0.8), RATIO);
        PortfolioSettings varAlone = LomaxPortfolio.settings(onVar("at", 1));
        PortfolioSettings ratioAlone = LomaxPortfolio.settings(RATIO);
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 1; i <= portfolios; i++) {
            LomaxPortfolio unchanged = new LomaxPortfolio(random.split(), WINDOW_YEARS, YEARS, SHAPE);
            steady.add(Vigil.monthly(unchanged, nearLimit, 12 * YEARS, false));
            dailyVar.add(Vigil.daily(unchanged, varAlone, 365 * YEARS + 2, 365 * WINDOW_YEARS + 1, everyDay));
            dailyRatio.add(Vigil.daily(unchanged, ratioAlone, 365 * YEARS + 2, 90, everyDay));
            LomaxPortfolio heavier = new LomaxPortfolio(random.split(), WINDOW_YEARS, YEARS_AFTER_JUMP, 0.6);
            jumped.add(Vigil.monthly(heavier, wellBelow, 12 * YEARS_AFTER_JUMP, true));
            young.add(Vigil.monthly(new LomaxPortfolio(random.split(), 0, YEARS, SHAPE), nearLimit, 12 * YEARS, false));
            if (i % 50 == 0) {
                System.err.println(i + " of " + portfolios + " portfolios");
            }
        }
        print();
        return missed ? 1 : 0;
    }

    private static String onVar(String name, double truthOverLimit) {
        return "{name: " + name + ", measure: claim_var_99.5, above: " + TRUE_VAR / truthOverLimit + "}";
    }

    private void print() {
        System.out.println(portfolios + " portfolios, seed " + seed + "\n");
        System.out.println("| Ever in ten years | Estimate past the limit | 95% bound past it | `critical` | Target"
                + " | `critical`, daily looks |\n|---|--:|--:|--:|--:|--:|");
        falseAlarms(steady, "`claim_var_99.5`, truth at the limit", "at", 5, percent(share(dailyVar)));
        falseAlarms(steady, "`claim_var_99.5`, truth at 90% of it", "below", 1, "");
        falseAlarms(steady, "`recent_exceedance_ratio` above 1, truth 1", "ratio", 5, percent(share(dailyRatio)));
        falseAlarms(young, "With no history at first: `claim_var_99.5`, truth at the limit", "at", 5, "");
        falseAlarms(young, "With no history at first: `claim_var_99.5`, truth at 90% of it", "below", 1, "");
        falseAlarms(young, "With no history at first: `recent_exceedance_ratio`", "ratio", 5, "");
        System.out.println("\n| Median months after the jump | Estimate past the limit | 95% bound past it | `critical`"
                + " | Target |\n|---|--:|--:|--:|--:|");
        delay("`claim_var_99.5`, truth at 80% of the limit before", "jump", 15);
        delay("`recent_exceedance_ratio` above 1", "ratio", 4);
        System.out.printf(
                Locale.ROOT,
                "%nWith the truth at the limit, the estimate crosses it %.1f times a portfolio; the rule writes %.1f"
                        + " records.%n",
                mean(column(steady, "at", outcome -> outcome.crossings)),
                mean(column(steady, "at", outcome -> outcome.records)));
    }

    private void falseAlarms(
            List<Map<String, Outcome>> runs, String title, String rule, int targetPercent, String daily) {
        double critical = share(column(runs, rule, outcome -> outcome.critical));
        row(
                title,
                percent(share(column(runs, rule, outcome -> outcome.estimate))),
                percent(share(column(runs, rule, outcome -> outcome.plainBound))),
                percent(critical),
                target(critical, targetPercent, "%"),
                daily);
    }

    private void delay(String title, String rule, int targetMonths) {
        int critical = median(column(jumped, rule, outcome -> outcome.critical));
        row(
                title,
                Integer.toString(median(column(jumped, rule, outcome -> outcome.estimate))),
                Integer.toString(median(column(jumped, rule, outcome -> outcome.plainBound))),
                Integer.toString(critical),
                target(critical, targetMonths, ""));
    }

    private String target(double found, int most, String unit) {
        missed |= found > most;
        return "≤ " + most + unit + (found > most ? " MISSED" : "");
    }

    private static List<Integer> column(List<Map<String, Outcome>> runs, String rule, ToIntFunction<Outcome> read) {
        return runs.stream()
                .map(run -> read.applyAsInt(requireNonNull(run.get(rule))))
                .toList();
    }

    /** In percent. */
    private static double share(List<Integer> firsts) {
        return 100.0 * firsts.stream().filter(first -> first != Vigil.NEVER).count() / firsts.size();
    }

    /** The upper one of an even number. */
    private static int median(List<Integer> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private static double mean(List<Integer> values) {
        return values.stream().mapToInt(Integer::intValue).average().orElseThrow();
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", share);
    }

    private static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
