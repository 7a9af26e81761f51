package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.model.RecentRate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.window.ClaimWindow;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** How often claims come, how evenly, and whether large ones have lately come faster. */
final class FrequencyMeasures implements MeasureGroup {
    private static final int FEWEST_CLAIMS = 10;

    private final ClaimWindow window;
    private final ClaimFrequency frequency;
    private final Memo<RecentRate> recentRate;

    FrequencyMeasures(ClaimWindow window, ClaimFrequency frequency, Memo<RecentRate> recentRate) {
        this.window = window;
        this.frequency = frequency;
        this.recentRate = recentRate;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept("claims_per_year", level -> Measure.of(frequency.rate(level)));
        measures.accept("dispersion", level -> Measure.of(frequency.counts().dispersion(level)));
        measures.accept("recent_exceedance_ratio", level -> recentRate.get().ratio(level));
    }

    @Override
    public void urgentNotes(Consumer<String> notes) {
        window.requireDates();
        long days = window.observedDays();
        if (days < 365 && window.claims() >= FEWEST_CLAIMS) {
            notes.accept("The claims span only " + Text.count(days, "day")
                    + ", so every yearly figure is scaled up from less than a year. If the portfolio was observed for"
                    + " longer, set observed_from.");
        }
    }
}
