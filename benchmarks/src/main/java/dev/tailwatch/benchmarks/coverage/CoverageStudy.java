package dev.tailwatch.benchmarks.coverage;

import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Runs seeded portfolios through the product's own assessment, and prints how often each 95% interval holds the truth
 * and how wide it is. The one optional argument is the number of samples per cell. Exits with 1 if a target is missed.
 */
public final class CoverageStudy {
    private static final long SEED = 1;
    private static final int SAMPLES = 500;
    private static final int YEARS = 10;
    private static final double DAYS_PER_YEAR = 365.25;
    private static final List<Integer> SIZES = List.of(2000, 20_000);
    private static final LocalDate START = LocalDate.of(2010, 1, 1);

    private record Target(String measure, double least, double most) {}

    private static final List<Target> TARGETS = List.of(
            new Target("claim_var_99.5", 92, 98),
            new Target("claim_es_99.5", 92, 98),
            new Target("layer_premium_xl", 92, 98),
            new Target("annual_var_99.5", 90, 99),
            new Target("ruin_1y", 90, 99));

    private record Row(ClaimLaw law, int size, Map<String, Tally> tallies) {}

    private CoverageStudy() {}

    public static void main(String[] args) {
        if (args.length > 1 || (args.length == 1 && !args[0].matches("[1-9]\\d{0,5}"))) {
            System.err.println(
                    "Give the number of samples per cell, from 1 to 999999, or nothing for " + SAMPLES + ".");
            System.exit(2);
        }
        int samples = args.length == 0 ? SAMPLES : Integer.parseInt(args[0]);
        SplittableRandom seeds = new SplittableRandom(SEED);
        List<Row> rows = new ArrayList<>();
        for (ClaimLaw law : ClaimLaw.values()) {
            for (int size : SIZES) {
                System.err.println(law.title() + ", " + size + " claims");
                rows.add(study(law, size, samples, seeds.split()));
            }
        }
        print("Coverage in percent, " + samples + " samples a cell", rows, "%.1f", Tally::percentCovered);
        print("Median width over the true value", rows, "%.2f", Tally::medianWidth);
        print("True values", rows, "%.4g", Tally::truth);
        List<String> misses = misses(rows);
        System.out.println(misses.isEmpty() ? "Every target is met." : String.join("\n", misses));
        System.exit(misses.isEmpty() ? 0 : 1);
    }

    private static Row study(ClaimLaw law, int size, int samples, SplittableRandom random) {
        double claimsPerYear = (double) size / YEARS;
        TrueBook book = TrueBook.of(law, claimsPerYear, random.split());
        Map<String, Tally> tallies = new LinkedHashMap<>();
        book.measures().forEach((name, truth) -> tallies.put(name, new Tally(truth)));
        for (int sample = 0; sample < samples; sample++) {
            ClaimTable.of(claims(law, claimsPerYear, random)).study(book.settings(), START.plusYears(YEARS), study -> {
                tallies.forEach((name, tally) -> tally.add(study.measure(name)));
                return tallies;
            });
        }
        return new Row(law, size, tallies);
    }

    /** A Poisson process, so that the number of claims is as uncertain as in life. */
    private static List<Claim> claims(ClaimLaw law, double claimsPerYear, SplittableRandom random) {
        List<Claim> claims = new ArrayList<>();
        double gap = DAYS_PER_YEAR / claimsPerYear;
        for (double day = gap * random.nextExponential();
                day < Math.floor(YEARS * DAYS_PER_YEAR);
                day += gap * random.nextExponential()) {
            claims.add(Claim.of("C" + claims.size(), "study", START.plusDays((long) day), law.draw(random)));
        }
        return claims;
    }

    private static List<String> misses(List<Row> rows) {
        List<String> misses = new ArrayList<>();
        for (Row row : rows) {
            for (Target target : TARGETS) {
                double covered = Objects.requireNonNull(row.tallies().get(target.measure()))
                        .percentCovered();
                if (covered < target.least() || covered > target.most()) {
                    misses.add(String.format(
                            Locale.ROOT,
                            "Missed: %s for %s at n = %d covers %.1f%%, and the target is %.0f-%.0f%%.",
                            target.measure(),
                            row.law().title(),
                            row.size(),
                            covered,
                            target.least(),
                            target.most()));
                }
            }
        }
        return misses;
    }

    private static void print(String title, List<Row> rows, String format, Function<Tally, Double> figure) {
        Map<String, Tally> first = rows.get(0).tallies();
        System.out.println(title + "\n");
        System.out.println("| Claims | n | `" + String.join("` | `", first.keySet()) + "` |");
        System.out.println("|---|" + "--:|".repeat(first.size() + 1));
        for (Row row : rows) {
            String cells = row.tallies().values().stream()
                    .map(tally -> String.format(Locale.ROOT, format, figure.apply(tally)))
                    .collect(Collectors.joining(" | "));
            System.out.printf(Locale.ROOT, "| %s | %,d | %s |%n", row.law().title(), row.size(), cells);
        }
        System.out.println();
    }
}
