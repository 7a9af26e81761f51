package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Up to three claims so far above the rest that they may be typing errors. */
record OutsizedClaims(ClaimWindow window) implements Check {
    private static final int COMPARED = 40;
    private static final int FEWEST_COMPARED = 10;
    private static final double LEAST_LEAP = 5;
    private static final double CHANCE = 0.003;

    @Override
    public void look(Consumer<Finding> found) {
        List<Claim> top = window.largest(COMPARED + Naming.MOST_NAMED);
        int outsized = count(top);
        if (outsized > 0) {
            List<Claim> named = top.subList(0, outsized);
            double total = named.stream().mapToDouble(Claim::amount).sum();
            found.accept(
                    new Finding(
                            DoubtCode.ONE_CLAIM,
                            named.stream()
                                    .map(claim -> Long.toHexString(claim.id().hash()))
                                    .sorted()
                                    .collect(Collectors.joining(" ")),
                            (outsized == 1 ? "Claim " : "Claims ") + Naming.claims(named, outsized)
                                    + (outsized == 1 ? " is " : " are at least ")
                                    + Figures.number(top.get(outsized - 1).amount()
                                            / top.get(outsized).amount()) + " times the next largest.",
                            "That is " + Figures.percent(total / window.total())
                                    + " of the window's total, and the tail's figures turn on it."
                                    + " Correct any amount that is mistyped or in cents. If it is right, set accept_doubts: [one_claim]."));
        }
    }

    private static int count(List<Claim> top) {
        for (int outsized = Math.min(Naming.MOST_NAMED, top.size() - FEWEST_COMPARED); outsized > 0; outsized--) {
            double least = top.get(outsized - 1).amount();
            // A capped claim stands for a larger loss, so the leap above it is unknown.
            if (least < LEAST_LEAP * top.get(outsized).amount()
                    || top.get(outsized).isCapped()) {
                continue;
            }
            double[] rest =
                    top.stream().skip(outsized).mapToDouble(Claim::amount).toArray();
            if (Math.pow(Chance.ofLeap(least, rest), outsized) < CHANCE / (outsized * outsized)) {
                return outsized;
            }
        }
        return 0;
    }
}
