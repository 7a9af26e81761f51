package dev.tailwatch.assessment.treaty;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.forecast.ReportingDelay;
import dev.tailwatch.assessment.model.Surplus;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.reinsurance.Recoveries;
import dev.tailwatch.math.reinsurance.Recoveries.Account;
import dev.tailwatch.math.reinsurance.Treaty;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.ReinsuranceSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Observation;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** What the actual claims have used of the treaties, from their exact amounts. It needs no fit. */
public final class Erosion {
    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final ReportingDelay delay;
    private final Surplus surplus;
    private final ReinsuranceSettings reinsurance;
    private final Memo<TreatyClaims> claims = new Memo<>(this::read);
    private final Memo<Recoveries> recoveries = new Memo<>(this::recover);

    public Erosion(ClaimWindow window, PortfolioSettings settings, ReportingDelay delay, Surplus surplus) {
        this.window = window;
        this.settings = settings;
        this.delay = delay;
        this.surplus = surplus;
        reinsurance = settings.reinsurance();
    }

    /** The treaty year that holds the window's end. */
    public DateRange year() {
        if (window.precision() == LossDate.Precision.NONE) {
            throw new UndefinedException("the claims have no loss dates, so their treaty year is unknown");
        }
        LocalDate start = Recoveries.startOfYear(window.asOf(), reinsurance.yearStarts());
        if (window.precision() == LossDate.Precision.YEAR && start.getDayOfYear() > 1) {
            throw new UndefinedException("loss dates are years alone, and the treaty year does not start on 1 January");
        }
        return new DateRange(start, start.plusYears(1).minusDays(1));
    }

    /** Each treaty's account for that year. */
    public List<Account> accounts() {
        return recoveries.get().inYearOf(year().from());
    }

    /** The surplus now, after the treaties' premiums and their recoveries since {@code capital_as_of}. */
    public double netSurplus() {
        double beforeRecoveries = surplus.afterCeding(reinsurance.programme().premium());
        LocalDate stated = settings.capitalAsOf();
        return stated == null || reinsurance.treaties().isEmpty()
                ? beforeRecoveries
                : beforeRecoveries + recoveries.get().gainAfter(stated);
    }

    /** The first day with claims on hand, if a treaty year that began on a day may have had claims before it. */
    public Optional<LocalDate> seenOnlyFrom(LocalDate start) {
        if (window.retainedFrom().isAfter(start)) {
            return Optional.of(window.retainedFrom());
        }
        DateRange observed = window.observation().range();
        double claimsADay = (double) window.observation().claimsIn(observed) / Math.max(1, observed.days());
        return Optional.of(observed.from())
                .filter(first -> new DateRange(start, first.minusDays(1)).days() * claimsADay
                        > Observation.MOST_CLAIMS_MISSED_BY_CHANCE);
    }

    /** The share of a year's losses that is still to occur or to be reported in the treaty year. */
    public double shareToCome() {
        DateRange year = year();
        DateRange past = new DateRange(year.from(), window.asOf());
        double known = 0;
        for (YearMonth month = YearMonth.from(past.from());
                !month.atDay(1).isAfter(past.to());
                month = month.plusMonths(1)) {
            known += DateRange.of(month, month).within(past).days() * delay.shareToDate(month);
        }
        return Math.max(0, 1 - known / year.days());
    }

    /** The claims that a treaty pays on this year, by their part in that, the greatest first. */
    public List<Claim> claimsPaidBy(String treaty) {
        Map<Claim, Double> parts = new LinkedHashMap<>();
        for (Account account : accounts()) {
            for (Recoveries.Hit hit : account.hits()) {
                if (account.treaty().name().equals(treaty)
                        && account.recovered() > 0
                        && (hit.recovered() > 0 || !account.treaty().isPerLoss())) {
                    double total = hit.losses().stream()
                            .mapToDouble(Recoveries.Loss::amount)
                            .sum();
                    double weight = account.treaty().isPerLoss() ? hit.recovered() : hit.seen();
                    hit.losses()
                            .forEach(loss -> claims.get()
                                    .claimOf(loss)
                                    .ifPresent(claim -> parts.put(claim, weight * loss.amount() / total)));
                }
            }
        }
        return parts.entrySet().stream()
                .sorted(Map.Entry.<Claim, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** What a treaty pays {@code on} a claim, on its event or, for a stop loss, on its year. */
    public record Payment(String treaty, String on, double recovered) {}

    /** The treaties that pay on a stored claim, under today's terms. {@code began} is its event's date, or its own. */
    public List<Payment> paymentsOn(Claim claim, LocalDate began) {
        LocalDate occurred = claim.occurred().date();
        if (reinsurance.treaties().isEmpty() || claim.isNil()) {
            return List.of();
        }
        if (occurred.isAfter(year().to())) {
            throw new UndefinedException("the claim is dated after the present treaty year");
        }
        LocalDate before =
                Recoveries.startOfYear(began, reinsurance.yearStarts()).minusDays(1);
        TreatyClaims read = new TreatyClaims(window, reinsurance, year(), before, List.of(claim));
        Recoveries all = Recoveries.of(reinsurance.programme(), reinsurance.yearStarts(), read.losses());
        Predicate<Recoveries.Loss> isAsked = loss ->
                read.claimOf(loss).filter(one -> one.id().equals(claim.id())).isPresent();
        List<Payment> payments = new ArrayList<>();
        for (int t = 0; t < reinsurance.treaties().size(); t++) {
            Treaty treaty = reinsurance.treaties().get(t);
            Account account = all.inYearOf(treaty.kind() == Treaty.Kind.PER_EVENT ? began : occurred)
                    .get(t);
            if (treaty.kind() == Treaty.Kind.STOP_LOSS) {
                payments.add(new Payment(treaty.name(), "year", account.recovered()));
            } else {
                account.hits().stream()
                        .filter(hit -> hit.losses().stream().anyMatch(isAsked))
                        .forEach(hit -> payments.add(new Payment(
                                treaty.name(), hit.losses().size() > 1 ? "event" : "claim", hit.recovered())));
            }
        }
        return payments.stream().filter(payment -> payment.recovered() > 0).toList();
    }

    private TreatyClaims read() {
        return new TreatyClaims(window, reinsurance, year(), settings.capitalAsOf(), List.of());
    }

    private Recoveries recover() {
        return Recoveries.of(
                reinsurance.programme(), reinsurance.yearStarts(), claims.get().losses());
    }
}
