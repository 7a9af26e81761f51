package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.Models;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** Every check of a portfolio. */
public final class Checks {
    private Checks() {}

    /** In order, by what each looks for. */
    public static Map<String, Check> of(Models models, Erosion erosion) {
        ClaimWindow window = models.window();
        PortfolioSettings settings = models.settings();
        Fits fits = models.fits();
        Models withYoung = models.correctedOnly(EnumSet.complementOf(EnumSet.of(Correction.MATURITY)));
        Map<String, Check> checks = new LinkedHashMap<>();
        checks.put("stray dates", new StrayDates(window));
        checks.put("missing periods", new MissingPeriods(window, models.frequency(), models.surplus()));
        checks.put(
                "changes in counts",
                new CountChanges(
                        window,
                        settings,
                        models.corrections(),
                        models.delay(),
                        models.frequency(),
                        models.yearlyTotals()));
        checks.put("changes in sizes", new SizeChanges(window, settings, models.maturity(), fits));
        checks.put("changes in large claims", new LargeClaimChanges(window, fits));
        checks.put("odd amounts", new OddAmounts(window, fits));
        checks.put("outsized claims", new OutsizedClaims(window));
        checks.put(
                "a large immature claim",
                new LargeImmatureClaim(
                        models.maturity(), models.paid(), models.ruin(), withYoung.paid(), withYoung.ruin()));
        checks.put("hidden caps", new HiddenCaps(window));
        checks.put(
                "losses beyond the model",
                new BeyondHistory(window, models.valuation(), models.storms(), models.prices(), fits, models.paid()));
        checks.put(
                "gaps in the catastrophes table",
                new CatastropheTableGaps(
                        window,
                        settings,
                        models.corrections(),
                        models.storms(),
                        models.prices(),
                        models.stormLosses()));
        checks.put("long events", new LongEvents(window));
        checks.put("a sudden fall", new SuddenFall(window, settings, models.corrections(), models.valuation()));
        checks.put("a misfit", new Misfit(fits));
        checks.put("bursts", new Bursts(window, models.storms()));
        checks.put(
                "clusters",
                new Clustering(window, settings, models.corrections(), models.storms(), models.stormLosses(), fits));
        checks.put("used cover", new UsedCover(settings, erosion));
        return checks;
    }
}
