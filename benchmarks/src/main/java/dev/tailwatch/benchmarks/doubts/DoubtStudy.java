package dev.tailwatch.benchmarks.doubts;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.ruin.AnnualSurplus;
import dev.tailwatch.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Prints both tables of the manual's page on doubts, or with the argument "clean" or "spoiled" one of them. */
public final class DoubtStudy {
    private static final int BOOKS = Integer.getInteger("books", 200);
    private static final List<Integer> CLEAN_SIZES = List.of(200, 2_000, 200_000);
    private static final List<Integer> SPOILED_SIZES = List.of(200, 2_000, 20_000);
    private static final List<CleanBook> LAWS = List.of(CleanBook.values());
    private static final Settings SETTINGS = Settings.parse("");
    private static final LocalDate TODAY = LocalDate.of(2026, 1, 1);
    private static final double RUIN = 0.02;

    /** A clean book's figures, with a premium loaded by 10% and the capital that makes one-year ruin a 2% event. */
    private record Sound(double valueAtRisk, double premium, double capital) {}

    private record Outcome(boolean lowered, boolean doubted) {}

    private DoubtStudy() {}

    public static void main(String[] args) {
        if (!List.of(args).contains("spoiled")) {
            clean();
        }
        if (!List.of(args).contains("clean")) {
            spoiled();
        }
    }

    private static void clean() {
        System.out.println("| Claims | n | Books | With a doubt, % | Doubts |\n|---|--:|--:|--:|---|");
        for (int size : CLEAN_SIZES) {
            int books = size > 10_000 ? BOOKS : 10 * BOOKS;
            for (CleanBook law : CleanBook.values()) {
                List<List<Finding>> doubts = IntStream.range(0, books)
                        .parallel()
                        .mapToObj(seed -> study(law.draw(random(seed, size, law.name()), size), Study::doubts))
                        .toList();
                Map<String, Long> byCode = doubts.stream()
                        .flatMap(List::stream)
                        .collect(Collectors.groupingBy(
                                doubt -> doubt.code().text(), TreeMap::new, Collectors.counting()));
                double share = 100.0
                        * doubts.stream().filter(found -> !found.isEmpty()).count()
                        / books;
                System.out.printf(Locale.ROOT, "| %s | %,d | %,d | %.1f | %s |%n", law, size, books, share, byCode);
            }
        }
    }

    private static void spoiled() {
        List<Spoiling> spoilings = Spoiling.all();
        List<List<List<Outcome>>> bySize = SPOILED_SIZES.stream()
                .map(size -> IntStream.range(0, BOOKS)
                        .parallel()
                        .mapToObj(seed -> spoil(seed, size, spoilings))
                        .flatMap(Optional::stream)
                        .toList())
                .toList();
        System.out.println(
                "\nEach cell: books with a doubt among those whose figures fell (and the percentage of all with a doubt).");
        System.out.println("| Spoiling | Can show | n = 200 | 2,000 | 20,000 |\n|---|---|--:|--:|--:|");
        for (int i = 0; i < spoilings.size(); i++) {
            int row = i;
            String cells = bySize.stream()
                    .map(books -> cell(
                            books.stream().map(outcomes -> outcomes.get(row)).toList()))
                    .collect(Collectors.joining(" | "));
            System.out.println("| " + spoilings.get(i).name() + " | "
                    + (spoilings.get(i).shows() ? "yes" : "no") + " | " + cells + " |");
        }
    }

    private static String cell(List<Outcome> books) {
        return String.format(
                Locale.ROOT,
                "%d/%d (%.0f)",
                books.stream().filter(book -> book.lowered && book.doubted).count(),
                books.stream().filter(Outcome::lowered).count(),
                100.0 * books.stream().filter(Outcome::doubted).count() / books.size());
    }

    /** Empty for a book that has no such figures, or a doubt, while it is clean. */
    private static Optional<List<Outcome>> spoil(int seed, int size, List<Spoiling> spoilings) {
        CleanBook law = LAWS.get(seed % LAWS.size());
        List<Claim> claims = law.draw(random(seed, size, "spoiled"), size);
        return study(claims, DoubtStudy::sound)
                .map(sound -> spoilings.stream()
                        .map(spoiling -> study(
                                spoiling.spoil().apply(claims, random(seed, size, spoiling.name())),
                                study -> new Outcome(
                                        isLowered(study, sound), !study.doubts().isEmpty())))
                        .toList());
    }

    private static Optional<Sound> sound(Study study) {
        return new Memo<>(() -> study.models().paid().year())
                .ifDefined()
                .filter(year -> Double.isFinite(year.mean()) && study.doubts().isEmpty())
                .map(year -> {
                    AnnualSurplus surplus = new AnnualSurplus(year, 1.1 * year.mean());
                    double valueAtRisk = year.tailRisk(0.995).valueAtRisk();
                    double capital = new BrentSolver(1e-3, 0)
                            .solve(100, at -> surplus.ruinWithin(1, at) - RUIN, valueAtRisk / 1e4, valueAtRisk);
                    return new Sound(valueAtRisk, surplus.premiumRate(), capital);
                });
    }

    /** A book with no figure gives no all-clear. */
    private static boolean isLowered(Study study, Sound sound) {
        try {
            PaidLosses paid = study.models().paid();
            return paid.tailRisk(0.995).valueAtRisk() <= 0.9 * sound.valueAtRisk
                    || new AnnualSurplus(paid.year(), sound.premium).ruinWithin(1, sound.capital) <= RUIN / 2;
        } catch (UndefinedException noFigure) {
            return false;
        }
    }

    private static <T> T study(List<Claim> claims, Function<Study, T> read) {
        return ClaimTable.of(claims).study(SETTINGS, TODAY, read).get(0);
    }

    private static SplittableRandom random(int seed, int size, String name) {
        return new SplittableRandom(((long) name.hashCode() << 32) + 7919L * size + seed);
    }
}
