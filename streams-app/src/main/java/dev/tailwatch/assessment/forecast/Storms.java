package dev.tailwatch.assessment.forecast;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.book.PaneKey;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.settings.ForecastSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.WindowSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.Set;

/** Which claims of a window belong to storms, and whether those are modelled apart from the rest. */
public final class Storms {
    private static final int FEWEST_ORDINARY = 200;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Set<Correction> corrections;
    private final Memo<List<Claim>> seen = new Memo<>(this::readStorms);
    private final Memo<Boolean> apart = new Memo<>(this::canBeApart);

    public Storms(ClaimWindow window, PortfolioSettings settings, Set<Correction> corrections) {
        this.window = window;
        this.settings = settings;
        this.corrections = corrections;
    }

    /** Each storm as one loss, at its recorded total. */
    public List<Claim> seen() {
        return seen.get();
    }

    /** Whether the storms' claims are left out of the tail, the body and the counts. */
    public boolean areApart() {
        return apart.get();
    }

    /** Whether the year's loss has storms in it, fitted or from the user's table. */
    public boolean areModelled() {
        return areApart() || !table().isEmpty();
    }

    public boolean isOrdinary(PaneKey pane) {
        return !areApart() || !pane.series().isOfStorms();
    }

    public double yearsObserved() {
        return Math.max(1, window.observedDays()) / ClaimWindow.DAYS_PER_YEAR;
    }

    List<ForecastSettings.Catastrophe> table() {
        return corrections.contains(Correction.STORMS) ? settings.forecast().catastrophes() : List.of();
    }

    private List<Claim> readStorms() {
        return window.storms().stream()
                .filter(storm -> window.gaps().stream()
                        .noneMatch(gap -> gap.contains(storm.occurred().date())))
                .toList();
    }

    private boolean canBeApart() {
        return corrections.contains(Correction.STORMS)
                && !seen().isEmpty()
                && (settings.window().basis() == WindowSettings.Basis.CLAIM || !table().isEmpty())
                && window.select(key -> !key.series().isOfStorms(), month -> 1).claims() >= FEWEST_ORDINARY;
    }
}
