package dev.tailwatch.assessment.treaty;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.Storms;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.book.Histogram;
import dev.tailwatch.book.PaneKey;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.loss.AnnualLoss;
import dev.tailwatch.math.loss.Severity;
import dev.tailwatch.math.reinsurance.NetEstimates;
import dev.tailwatch.math.reinsurance.NetYear;
import dev.tailwatch.math.reinsurance.Treaty;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.ReinsuranceSettings;
import dev.tailwatch.settings.WindowSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The coming year under the portfolio's treaties. With none, it is the gross year. */
public final class NetLosses {
    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Storms storms;
    private final Prices prices;
    private final PaidLosses paid;
    private final ReinsuranceSettings reinsurance;
    private final Memo<NetYear> year = new Memo<>(this::cede);
    private final Map<Confidence, NetEstimates> estimates = new HashMap<>();

    public NetLosses(ClaimWindow window, PortfolioSettings settings, Storms storms, Prices prices, PaidLosses paid) {
        this.window = window;
        this.settings = settings;
        this.storms = storms;
        this.prices = prices;
        this.paid = paid;
        reinsurance = settings.reinsurance();
    }

    /** The best estimate. */
    public NetYear year() {
        return year.get();
    }

    public NetEstimates estimates(Confidence confidence) {
        return estimates.computeIfAbsent(confidence, level -> new NetEstimates(paid.region(level), year()));
    }

    /** Whether a layer per risk meets storms that the model holds only as totals. */
    public boolean sharesStorms() {
        return reinsurance.has(Treaty.Kind.PER_RISK) && storms.areModelled();
    }

    /** The law of a single claim of the storms seen, at next year's prices. */
    private Optional<Severity> stormClaim() {
        Histogram seen = window.select(pane -> pane.series().isOfStorms(), prices::factor)
                .body(List.of());
        return seen.size() == 0 ? Optional.empty() : Optional.of(PaidLosses.lawOf(seen));
    }

    /** Whether the model takes for separate losses some claims that a layer per event would add up. */
    public boolean splitsEvents() {
        return reinsurance.has(Treaty.Kind.PER_EVENT)
                && settings.window().basis() == WindowSettings.Basis.CLAIM
                && (window.stored(PaneKey.Series.MEMBERS) > window.stored(PaneKey.Series.EVENTS)
                        || (window.stored(PaneKey.Series.STORMS) > 0 && !storms.areModelled()));
    }

    private NetYear cede() {
        boolean summed = settings.window().basis() == WindowSettings.Basis.OCCURRENCE
                && (window.stored(PaneKey.Series.STORMS) > 0
                        || window.stored(PaneKey.Series.MEMBERS) > window.stored(PaneKey.Series.EVENTS));
        if (summed && reinsurance.has(Treaty.Kind.PER_RISK)) {
            throw new UndefinedException(
                    "basis: occurrence adds up each event's claims, which a layer per risk must see singly");
        }
        AnnualLoss gross = paid.year();
        return (sharesStorms() ? stormClaim() : Optional.<Severity>empty())
                .map(claim -> NetYear.of(gross, reinsurance.programme(), claim))
                .orElseGet(() -> NetYear.of(gross, reinsurance.programme()));
    }
}
