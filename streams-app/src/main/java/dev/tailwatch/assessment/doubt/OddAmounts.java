package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.book.Histogram;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.LogAmounts;
import dev.tailwatch.window.Losses;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Shapes that the amounts of real claims do not have: two humps a unit apart, or a new pile at one amount. */
record OddAmounts(ClaimWindow window, Fits fits) implements Check {
    private static final int HALF_DECADE = 32;
    private static final int LEAST_APART = 3 * HALF_DECADE;
    private static final double LEAST_SHARE_OF_A_HUMP = 0.03;
    private static final int FEWEST_IN_A_HUMP = 20;
    private static final double DEEPEST_OF_A_HUMP = 0.3;

    private static final double LEAST_SHARE_OF_A_PILE = 0.2;
    private static final int FEWEST_IN_A_PILE = 10;
    private static final double TIMES_AS_HIGH = 3;

    @Override
    public void look(Consumer<Finding> found) {
        Losses fitted = fits.losses();
        twoHumps(fitted.amounts(month -> true)).ifPresent(found);
        window.requireDates();
        SortedMap<YearMonth, LogAmounts> months = SizeChanges.observedMonths(fits, window);
        if (!months.isEmpty()) {
            YearMonth last = months.lastKey();
            YearMonth middle = months.firstKey().plusMonths(ChronoUnit.MONTHS.between(months.firstKey(), last) / 2);
            Histogram early = fitted.amounts(month -> !month.isAfter(middle));
            IntStream.of(12, 3)
                    .mapToObj(length -> DateRange.of(last.minusMonths(length - 1L), last))
                    .flatMap(recent ->
                            newPile(fitted.amounts(month -> recent.contains(month.atDay(1))), early, recent).stream())
                    .findFirst()
                    .ifPresent(found);
        }
    }

    /** Judged by the claims in each run of buckets that spans half a decade. */
    private static Optional<Finding> twoHumps(Histogram amounts) {
        if (amounts.size() == 0) {
            return Optional.empty();
        }
        int lowest = amounts.number(0);
        long[] runs = new long[amounts.number(amounts.size() - 1) - lowest + HALF_DECADE];
        for (int bucket = 0; bucket < amounts.size(); bucket++) {
            for (int run = 0; run < HALF_DECADE; run++) {
                runs[amounts.number(bucket) - lowest + run] += amounts.count(bucket);
            }
        }
        int main = IntStream.range(0, runs.length)
                .boxed()
                .max(Comparator.comparingLong(run -> runs[run]))
                .orElseThrow();
        double least = Math.max(FEWEST_IN_A_HUMP, LEAST_SHARE_OF_A_HUMP * amounts.count());
        int other = -1;
        for (int step : new int[] {-1, 1}) {
            long valley = runs[main];
            for (int run = main; run >= 0 && run < runs.length; run += step) {
                valley = Math.min(valley, runs[run]);
                boolean hump = Math.abs(run - main) >= LEAST_APART
                        && runs[run] >= least
                        && valley < DEEPEST_OF_A_HUMP * runs[run];
                other = hump && (other < 0 || runs[run] > runs[other]) ? run : other;
            }
        }
        if (other < 0) {
            return Optional.empty();
        }
        double small = amountNear(amounts, lowest + Math.min(main, other) - HALF_DECADE / 2);
        double large = amountNear(amounts, lowest + Math.max(main, other) - HALF_DECADE / 2);
        return Optional.of(
                new Finding(
                        DoubtCode.MIXED_UNITS,
                        "",
                        "The amounts form two humps, near " + Figures.money(small) + " and " + Figures.money(large)
                                + ", with few between.",
                        "If some are in thousands or in cents, or are token reserves, every figure in money is wrong. Send all in one unit."
                                + " If they are two kinds of claim, give each a portfolio or set accept_doubts: [mixed_units]."));
    }

    private static double amountNear(Histogram amounts, int number) {
        return amounts.mean(IntStream.range(0, amounts.size())
                .boxed()
                .min(Comparator.comparingInt(bucket -> Math.abs(amounts.number(bucket) - number)))
                .orElseThrow());
    }

    /** Claims are often opened at a standard reserve. A fixed fee makes a pile too, but in the early years as well. */
    private static Optional<Finding> newPile(Histogram recent, Histogram early, DateRange dates) {
        if (recent.size() == 0 || early.count() < TIMES_AS_HIGH * FEWEST_IN_A_PILE) {
            return Optional.empty();
        }
        int pile = fullest(recent);
        double share = (double) recent.count(pile) / recent.count();
        boolean isNew = recent.count(pile) >= FEWEST_IN_A_PILE
                && share >= LEAST_SHARE_OF_A_PILE
                && share >= TIMES_AS_HIGH * early.count(fullest(early)) / early.count();
        return !isNew
                ? Optional.empty()
                : Optional.of(new Finding(
                        DoubtCode.IMMATURE,
                        "reserves",
                        Figures.percent(share) + " of the claims of " + Naming.period(dates) + " stand at about "
                                + Figures.money(recent.mean(pile)) + ", and earlier claims have no such pile.",
                        "If that is a standard reserve, it hides the large claims among them. Set mature_after to the age by which"
                                + " claims have an estimate of their own."));
    }

    private static int fullest(Histogram amounts) {
        return IntStream.range(0, amounts.size())
                .boxed()
                .max(Comparator.comparingLong(amounts::count))
                .orElseThrow();
    }
}
