package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.TailChoice;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;

/** Signs that the largest claims have been cut off or left out, which makes a tail look light. */
record HiddenCaps(ClaimWindow window) implements Check {
    private static final int LOOKED_AT = 100;
    private static final int NEIGHBOURS = 10;
    private static final int FEWEST_INSIDE = 5;
    private static final int FEWEST_IN_THE_ONLY_TIE = 3;
    private static final double LEAST_SHARE_INSIDE = 0.01;
    private static final int FEWEST_IN_PILES = 12;
    private static final int FEWEST_NEAR_LIMIT = 5;
    private static final double NEAR_LIMIT = 0.9;
    private static final double CHANCE = 0.001;

    /** The spacings of an exponential tail narrow by about this much towards the top. */
    private static final double NATURAL_NARROWING = 1.6;

    private static final String CURE =
            "Until then the tail looks lighter than it is, and every figure from it is too low.";

    @Override
    public void look(Consumer<Finding> found) {
        long truncated = window.claimsWithTruncationBound();
        if (truncated > 0) {
            found.accept(new Finding(
                    DoubtCode.TRUNCATED,
                    "",
                    Text.count(truncated, "claim")
                            + " carry a truncation bound, so larger ones are missing from this feed.",
                    "Only the truncated_* figures allow for that, and all others understate the tail. Load the missing claims,"
                            + " or read those figures and set accept_doubts: [truncated]."));
            return;
        }
        List<Claim> top = window.largest(
                Math.min(TailChoice.MOST_CLAIMS, Math.max(LOOKED_AT, 2 * Tail.defaultSize(window.claims()))));
        pile(top, top.size() < window.claims())
                .or(() -> justUnderLimits(top))
                .or(() -> manyPiles(top.subList(0, Math.min(top.size(), LOOKED_AT))))
                .or(() -> abruptEnd(top.subList(0, (int) Math.min(top.size(), window.claims() / 4))))
                .ifPresent(found);
    }

    /** Rounding makes ties everywhere, so a pile must stand out from the amounts next to it. */
    private static Optional<Finding> pile(List<Claim> top, boolean more) {
        if (!mayPile(top)) {
            return Optional.empty();
        }
        List<List<Claim>> ties = List.copyOf(top.stream()
                .filter(claim -> !claim.isCapped())
                .collect(Collectors.groupingBy(Claim::amount, LinkedHashMap::new, Collectors.toList()))
                .values());
        for (int i = 0; i < ties.size(); i++) {
            List<Claim> pile = ties.get(i);
            boolean atTop = pile.get(0).amount() == top.get(0).amount();
            boolean onlyTie = ties.size() == top.size() - pile.size() + 1;
            int fewest = onlyTie ? FEWEST_IN_THE_ONLY_TIE : FEWEST_INSIDE;
            if (pile.size() < (atTop ? 2 : Math.max(fewest, LEAST_SHARE_INSIDE * top.size()))) {
                continue;
            }
            int own = i;
            int usual = IntStream.range(
                            Math.max(0, i - NEIGHBOURS), Math.min(ties.size(), i + (atTop ? 3 : NEIGHBOURS) + 1))
                    .filter(other -> other != own)
                    .map(other -> ties.get(other).size())
                    .max()
                    .orElse(0);
            boolean standsOut = atTop
                    ? pile.size() > usual && (pile.size() > 2 || (ties.size() > NEIGHBOURS && onlyTie))
                    : pile.size() >= fewest * usual && ties.size() > NEIGHBOURS;
            if (standsOut) {
                return Optional.of(ofPile(pile, atTop, more && pile.size() == top.size()));
            }
        }
        return Optional.empty();
    }

    /** Most books have no pile, and this spares them the grouping. */
    private static boolean mayPile(List<Claim> top) {
        return IntStream.range(0, top.size()).anyMatch(i -> {
            int last = i == 0 ? 1 : i + FEWEST_IN_THE_ONLY_TIE - 1;
            return last < top.size() && top.get(i).amount() == top.get(last).amount();
        });
    }

    private static Finding ofPile(List<Claim> pile, boolean atTop, boolean atLeast) {
        String amount = Figures.plain(pile.get(0).amount());
        Double limit = pile.get(0).details().mostPaid();
        return new Finding(
                DoubtCode.UNFLAGGED_CAP,
                amount,
                (atLeast ? "At least " : "") + Text.count(pile.size(), "claim") + " tie at "
                        + (atTop ? "the largest amount, " : "exactly ") + amount + ": "
                        + Naming.listed(
                                pile.stream()
                                        .limit(Naming.MOST_NAMED)
                                        .map(claim -> Text.quoted(claim.id().id()))
                                        .toList(),
                                pile.size())
                        + ".",
                (limit == null
                                ? "If that is a policy limit, send it as limit. "
                                : "That is " + Figures.money(limit - pile.get(0).amount())
                                        + " below the limit. If they were paid at the limit less a"
                                        + " deductible, send the deductible. ")
                        + CURE);
    }

    /** Several limits make several piles, none of which stands out. Unlike rounding, they leave the amounts between exact. */
    private static Optional<Finding> manyPiles(List<Claim> top) {
        Map<Double, Long> ties = top.stream()
                .filter(claim -> !claim.isCapped())
                .collect(Collectors.groupingBy(Claim::amount, Collectors.counting()));
        List<Double> piles = ties.keySet().stream()
                .filter(amount -> ties.getOrDefault(amount, 0L) > 1)
                .sorted(Comparator.reverseOrder())
                .toList();
        long tied = piles.stream().mapToLong(ties::get).sum();
        long exact = ties.keySet().stream()
                .filter(amount -> !piles.contains(amount) && !isRound(amount))
                .count();
        if (tied < FEWEST_IN_PILES || 2 * exact < ties.size() || !piles.stream().allMatch(HiddenCaps::isRound)) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                DoubtCode.UNFLAGGED_CAP,
                "piles",
                tied + " of the " + top.size() + " largest claims tie at "
                        + Naming.listed(piles.stream().map(Figures::plain).toList(), piles.size())
                        + ", though the others are not rounded.",
                "If those are policy limits, send limit and deductible. " + CURE));
    }

    /** Whether it has three significant digits or fewer. */
    private static boolean isRound(double amount) {
        return BigDecimal.valueOf(amount).stripTrailingZeros().precision() <= 3;
    }

    /** Limits and deductibles may all differ, and then nothing ties. */
    private static Optional<Finding> justUnderLimits(List<Claim> top) {
        List<Claim> near =
                top.stream().filter(claim -> isBetween(claim, NEAR_LIMIT, 1)).toList();
        long lower = top.stream()
                .filter(claim -> isBetween(claim, NEAR_LIMIT * NEAR_LIMIT, NEAR_LIMIT))
                .count();
        long capped = top.stream().filter(Claim::isCapped).count();
        if (near.size() < FEWEST_NEAR_LIMIT
                || capped > near.size()
                || Chance.atLeast(near.size(), near.size() + lower, 0.5) > 10 * CHANCE) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                DoubtCode.UNFLAGGED_CAP,
                "under limits",
                Text.count(near.size(), "claim") + " stop just under their limit: " + Naming.claims(near, near.size())
                        + ".",
                "If they were paid at the limit less a deductible, send the deductible. " + CURE));
    }

    private static boolean isBetween(Claim claim, double from, double to) {
        Double limit = claim.details().mostPaid();
        return limit != null && !claim.isCapped() && claim.amount() >= from * limit && claim.amount() < to * limit;
    }

    /** In a Pareto tail the i-th logarithmic spacing times i is exponential, with one mean for all i. */
    private static Optional<Finding> abruptEnd(List<Claim> top) {
        int size = top.size() - 1;
        // Rounding closes the spacings too.
        boolean rounded = IntStream.rangeClosed(0, size)
                        .filter(i ->
                                i == 0 || top.get(i).amount() != top.get(i - 1).amount())
                        .count()
                < top.size() / 2;
        if (rounded
                || size < GpdFit.MINIMUM_CLAIMS
                || top.stream().anyMatch(claim -> claim.details().limit() != null)) {
            return Optional.empty();
        }
        double[] sums = new double[size + 1];
        for (int i = 1; i <= size; i++) {
            sums[i] = sums[i - 1]
                    + i * Math.log(top.get(i - 1).amount() / top.get(i).amount());
        }
        for (int first = 3; 3 * first <= size; first *= 2) {
            int all = Math.min(size, 10 * first);
            double near = NATURAL_NARROWING * sums[first];
            if (near > 0
                    && Beta.regularizedBeta(near / (near + sums[all] - sums[first]), first, all - first) < CHANCE) {
                return Optional.of(new Finding(
                        DoubtCode.UNFLAGGED_CAP,
                        "abrupt",
                        "The claims end abruptly: the " + (first + 1) + " largest all lie between "
                                + Figures.money(top.get(first).amount()) + " and "
                                + Figures.money(top.get(0).amount()) + ".",
                        "If policies stop there, send limit and deductible. If larger claims are kept elsewhere, load them. "
                                + CURE));
            }
        }
        return Optional.empty();
    }
}
