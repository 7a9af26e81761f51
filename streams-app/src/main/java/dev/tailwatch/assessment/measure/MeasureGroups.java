package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.Models;
import dev.tailwatch.assessment.model.RecentRate;
import dev.tailwatch.assessment.plot.ForecastPlots;
import dev.tailwatch.assessment.plot.TailPlots;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.assessment.treaty.KeptLoss;
import dev.tailwatch.assessment.treaty.NetLosses;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.Collection;
import java.util.List;

/** Every group of measures, in the order of an assessment. */
public final class MeasureGroups {
    private MeasureGroups() {}

    public static List<MeasureGroup> of(
            Models models, Erosion erosion, NetLosses net, KeptLoss kept, Collection<Experience> peers) {
        ClaimWindow window = models.window();
        PortfolioSettings settings = models.settings();
        Fits fits = models.fits();
        Memo<RecentRate> recentRate = new Memo<>(() -> new RecentRate(
                window, settings, models.corrections(), models.valuation(), models.delay(), models.prices()));
        TailPlots tailPlots = new TailPlots(fits);
        ForecastPlots forecastPlots = new ForecastPlots(models);
        return List.of(
                new FrequencyMeasures(window, models.frequency(), recentRate),
                new ForecastMeasures(
                        window,
                        settings,
                        models.valuation(),
                        models.delay(),
                        models.prices(),
                        models.maturity(),
                        models.stormLosses(),
                        models.frequency(),
                        forecastPlots),
                new TailMeasures(settings, fits, models.frequency(), tailPlots),
                new AnnualMeasures(window, settings, fits, models.limits(), models.paid()),
                new RuinMeasures(settings, models.frequency(), models.paid(), models.surplus(), models.ruin()),
                new NetMeasures(window, settings, models.paid(), models.surplus(), erosion, net),
                new ErosionMeasures(settings, erosion),
                new CapitalMeasures(settings, models.paid(), kept),
                new ClusterMeasures(
                        window, settings, models.maturity(), fits, models.frequency(), models.limits(), tailPlots),
                new NearExtremeMeasures(settings.nearExtremes(), fits),
                new BlockMaximaMeasures(window, settings, models.prices(), models.limits()),
                new TrendMeasures(window, settings, models.yearlyTotals()),
                new TruncationMeasures(window, settings),
                new DependenceMeasures(window, settings),
                new CredibilityMeasures(window, settings, peers, fits));
    }
}
