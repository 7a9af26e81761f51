package dev.tailwatch.assessment.forecast;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.book.PaneKey;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import dev.tailwatch.window.Losses;
import java.util.List;

/** Which claims are old enough for their amounts to be fitted. Counts come from all of them. */
public final class Maturity {

    private static final int FEWEST_MATURE = 200;
    private static final double CHANCE = 0.0005;
    private static final int FEWEST_COMPARED = 4;

    /** Which claims are fitted, and why. */
    public enum Outcome {
        /** None is immature. */
        ALL,
        MATURE_ONLY,
        /** The immature claims are fitted too, since the others are too few. */
        TOO_FEW_MATURE,
        /** The immature claims are fitted too, since they are already heavier than the others allow. */
        YOUNG_ARE_HEAVIER
    }

    private final ClaimWindow window;
    private final Valuation valuation;
    private final Storms storms;
    private final Prices prices;
    private final Memo<Losses> all;
    private final Memo<Integer> age;
    private final Memo<Losses> mature = new Memo<>(this::selectMature);
    private final Memo<Outcome> outcome = new Memo<>(this::decide);

    public Maturity(ClaimWindow window, Valuation valuation, Storms storms, MatureAge matureAge, Prices prices) {
        this.window = window;
        this.valuation = valuation;
        this.storms = storms;
        this.prices = prices;
        all = new Memo<>(() -> window.select(storms::isOrdinary, prices::factor));
        age = new Memo<>(() -> matureAge.of(all()));
    }

    /** The claims whose amounts the tail and the body are fitted to. */
    public Losses fitted() {
        return outcome() == Outcome.MATURE_ONLY ? mature() : all();
    }

    /** Those and the immature ones. */
    public Losses all() {
        return all.get();
    }

    Losses mature() {
        return mature.get();
    }

    public Outcome outcome() {
        return outcome.get();
    }

    /** In months. */
    public int age() {
        return age.get();
    }

    private Losses selectMature() {
        return age() == 0 ? all() : window.select(key -> storms.isOrdinary(key) && !isYoung(key), prices::factor);
    }

    private Outcome decide() {
        if (mature().claims() == all().claims()) {
            return Outcome.ALL;
        }
        if (mature().claims() < FEWEST_MATURE) {
            return Outcome.TOO_FEW_MATURE;
        }
        return tooManyAreLarge() || oneIsTooLarge() ? Outcome.YOUNG_ARE_HEAVIER : Outcome.MATURE_ONLY;
    }

    private boolean isYoung(PaneKey pane) {
        return valuation.age(pane.yearMonth()) < age();
    }

    /** Whether the young hold more than their share of the k largest claims, or of the k/4 largest, and so on. */
    private boolean tooManyAreLarge() {
        double share = 1 - (double) mature().claims() / all().claims();
        for (int k = Tail.defaultSize(all().claims()); k >= FEWEST_COMPARED; k /= 4) {
            long young = all().largest(k).stream()
                    .filter(loss -> isYoung(loss.pane()))
                    .count();
            if (Chance.atLeast(young, k, share) < CHANCE) {
                return true;
            }
        }
        return false;
    }

    private boolean oneIsTooLarge() {
        Loss largest = all().largest(1).get(0);
        if (!isYoung(largest.pane())) {
            return false;
        }
        List<Loss> top = mature().largest(Tail.defaultSize(mature().claims()) + 1);
        double share = 1 - (double) mature().claims() / all().claims();
        return share
                        * Chance.ofLeap(
                                largest.amount(),
                                top.stream().mapToDouble(Loss::amount).toArray())
                < 4 * CHANCE;
    }
}
