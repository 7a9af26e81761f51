package dev.tailwatch.assessment.model;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.Prices;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.forecast.Valuation;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Observation;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The capital as stated, carried forward by the premium earned and the claims since. */
public final class Surplus {
    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Valuation valuation;
    private final ReportingDelay delay;
    private final Prices prices;
    private final Memo<Double> current = new Memo<>(() -> carryForward(0));

    public Surplus(
            ClaimWindow window, PortfolioSettings settings, Valuation valuation, ReportingDelay delay, Prices prices) {
        this.window = window;
        this.settings = settings;
        this.valuation = valuation;
        this.delay = delay;
        this.prices = prices;
    }

    public double current() {
        return current.get();
    }

    /** The surplus if so much of each year's premium goes to reinsurers, before anything is recovered. */
    public double afterCeding(double premiumCeded) {
        return carryForward(premiumCeded);
    }

    public double premium() {
        Double premium = settings.premiumPerYear();
        if (premium == null) {
            throw new UndefinedException("premium_per_year is not set");
        }
        return premium;
    }

    /** The days after {@code capital_as_of} that come before the claims on hand, if there is more to them than chance. */
    public Optional<DateRange> unseen() {
        LocalDate stated = settings.capitalAsOf();
        if (stated == null || settings.capital() == null || window.precision() == LossDate.Precision.NONE) {
            return Optional.empty();
        }
        DateRange deleted = new DateRange(stated.plusDays(1), window.retainedFrom());
        if (deleted.days() > 1) {
            return Optional.of(new DateRange(deleted.from(), deleted.to().minusDays(1)));
        }
        DateRange observed = window.observation().range();
        DateRange before = new DateRange(stated.plusDays(1), observed.from().minusDays(1));
        double claimsADay = (double) window.observation().claimsIn(observed) / Math.max(1, observed.days());
        return Optional.of(before)
                .filter(days -> days.daysWithout(settings.window().gaps()) * claimsADay
                        > Observation.MOST_CLAIMS_MISSED_BY_CHANCE);
    }

    /** Capital is stated at the close of its day, as a balance sheet is. */
    private double carryForward(double premiumCeded) {
        Double capital = settings.capital();
        if (capital == null) {
            throw new UndefinedException("capital is not set");
        }
        LocalDate stated = settings.capitalAsOf();
        if (stated == null) {
            return capital;
        }
        window.requireDates();
        unseen().ifPresent(days -> {
            throw new UndefinedException("capital_as_of is " + stated + ", but the claims up to " + days.to()
                    + " are missing, so the surplus is unknown");
        });
        List<DateRange> gaps = new ArrayList<>(settings.window().gaps());
        gaps.addAll(window.observation().gaps());
        DateRange since = new DateRange(stated.plusDays(1), window.asOf());
        double surplus =
                capital - window.totalIn(new DateRange(window.asOf().plusDays(1), LocalDate.MAX).since(since.from()));
        for (YearMonth month = YearMonth.from(since.from());
                !month.atDay(1).isAfter(since.to());
                month = month.plusMonths(1)) {
            DateRange days = DateRange.of(month, month).within(since);
            surplus += earned(month, days.daysWithout(gaps), premiumCeded)
                    - window.totalIn(days) * prices.development(month);
        }
        return surplus;
    }

    /** The premium set is the coming year's. It is earned only as far as the claims that it pays for are known. */
    private double earned(YearMonth month, long days, double premiumCeded) {
        return days == 0
                ? 0
                : (premium() - premiumCeded)
                        * days
                        / ClaimWindow.DAYS_PER_YEAR
                        * valuation.relativeExposure(month.getYear())
                        / prices.inflation(month)
                        * delay.shareToDate(month);
    }
}
