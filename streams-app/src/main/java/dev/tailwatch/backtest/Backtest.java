package dev.tailwatch.backtest;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.alerting.AlertCycle;
import dev.tailwatch.alerting.RuleCheck;
import dev.tailwatch.assessment.Failure;
import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.ClaimId;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.refit.Refit;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.settings.WindowSettings;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays dated claims month by month through the monitor's rules. A look sees only what was known by then. */
public final class Backtest implements Consumer<ClaimUpdate> {

    /**
     * The alerts in order of time, and the breaches by portfolio and level.
     *
     * @param years each year's total beside its forecast, by portfolio
     * @param undatedRevisions how many revisions had no date of their own, and so may have been replayed too soon
     * @param unjudged a sentence for each rule that could not be judged at its portfolio's last look, and for each portfolio with a failure
     */
    public record Outcome(
            List<Alert> alerts,
            List<Breaches> breaches,
            List<YearScore> years,
            List<String> portfolios,
            long undatedRevisions,
            List<String> unjudged) {}

    /** One portfolio's rules, the value at risk by level at its last look, and how the forecasts have fared. */
    private record Replay(AlertCycle cycle, Map<Double, Double> forecast, SortedMap<Double, Breaches> breaches) {}

    private final Settings given;
    private final ReportMonths arrivals = new ReportMonths();
    private final ClaimTable table = new ClaimTable();
    private final SortedMap<String, Replay> replays = new TreeMap<>();
    private final SortedMap<String, List<String>> unjudged = new TreeMap<>();
    private final SortedMap<String, String> failures = new TreeMap<>();
    private final List<Alert> alerts = new ArrayList<>();
    private final Map<String, YearForecasts> years = new HashMap<>();

    /** The day of the latest look, and the settings as they were known on it. */
    private LocalDate lookedOn = LocalDate.EPOCH;

    private Settings settings;

    public Backtest(Settings settings) {
        given = settings;
        this.settings = settings;
    }

    /** Takes the next update of the file. */
    @Override
    public void accept(ClaimUpdate update) {
        accept(update, null);
    }

    /** The same, for a row whose amount may not have been known before a day. */
    public void accept(ClaimUpdate update, @Nullable LocalDate valuedAt) {
        arrivals.add(update, valuedAt);
    }

    /** Replays what it was given, once. No look is dated after {@code today}. */
    public Outcome run(LocalDate today) {
        NavigableMap<YearMonth, List<ClaimUpdate>> months = arrivals.byMonth();
        while (!months.isEmpty()) {
            Map.Entry<YearMonth, List<ClaimUpdate>> month = months.pollFirstEntry();
            Map<String, List<ClaimChange>> changes = apply(month.getValue());
            changes.forEach(
                    (portfolio, own) -> own.forEach(change -> yearsOf(portfolio).count(change, month.getKey())));
            YearMonth next = months.isEmpty() ? month.getKey().plusMonths(1) : months.firstKey();
            for (YearMonth at = month.getKey();
                    at.isBefore(next) && !at.isAfter(lastLook(month.getKey(), today));
                    at = at.plusMonths(1)) {
                look(at.atEndOfMonth().isAfter(today) ? today : at.atEndOfMonth(), changes);
                changes = Map.of();
            }
        }
        return new Outcome(
                List.copyOf(alerts),
                replays.values().stream()
                        .flatMap(replay -> replay.breaches.values().stream())
                        .toList(),
                table
                        .study(
                                settings,
                                lookedOn,
                                study -> yearsOf(study.window().portfolio()).scores(study),
                                this::<YearScore>failed)
                        .stream()
                        .flatMap(List::stream)
                        .toList(),
                List.copyOf(replays.keySet()),
                arrivals.undatedRevisions(),
                Stream.concat(
                                failures.values().stream(),
                                unjudged.values().stream().flatMap(List::stream))
                        .toList());
    }

    /** A failure at any look may have cost an alert, so it is reported to the end. */
    private <T> List<T> failed(String portfolio, Failure failure) {
        failures.putIfAbsent(
                portfolio,
                Text.oneLine("In " + portfolio + ", " + failure.what() + " failed on " + lookedOn
                        + ", so alerts or scores may be missing."));
        return List.of();
    }

    private YearForecasts yearsOf(String portfolio) {
        return years.computeIfAbsent(portfolio, absent -> new YearForecasts());
    }

    /** A mistyped report date far in the future gets its one look, not one for every month on the way. */
    private static YearMonth lastLook(YearMonth month, LocalDate today) {
        return month.isAfter(YearMonth.from(today)) ? month : YearMonth.from(today);
    }

    /** Applies a month's updates, and returns what each portfolio sees of them. */
    private Map<String, List<ClaimChange>> apply(List<ClaimUpdate> updates) {
        Map<String, List<ClaimChange>> changes = new HashMap<>();
        for (ClaimUpdate update : updates) {
            ClaimChange change = table.apply(update);
            Claim before = change == null ? null : change.before();
            Claim after = change == null ? null : change.after();
            if (before != null && (after == null || !after.portfolio().equals(before.portfolio()))) {
                changes.computeIfAbsent(before.portfolio(), name -> new ArrayList<>())
                        .add(new ClaimChange(before, null));
                before = null;
            }
            if (after != null) {
                changes.computeIfAbsent(after.portfolio(), name -> new ArrayList<>())
                        .add(new ClaimChange(before, after));
                if (before == null || before.isNil()) {
                    compareWithForecast(after);
                }
            }
        }
        return changes;
    }

    /** The fit describes losses before policy limits, so a claim that its limit keeps below the forecast tells nothing. */
    private void compareWithForecast(Claim claim) {
        Replay replay = replays.get(claim.portfolio());
        if (replay == null || claim.isNil()) {
            return;
        }
        Double limit = claim.details().mostPaid();
        replay.forecast.forEach((level, valueAtRisk) -> {
            if (limit == null || limit > valueAtRisk) {
                Breaches one = new Breaches(claim.portfolio(), level, 1, claim.amount() > valueAtRisk ? 1 : 0);
                replay.breaches.merge(level, one, Breaches::plus);
            }
        });
    }

    private void look(LocalDate day, Map<String, List<ClaimChange>> changes) {
        boolean yearEnds = day.getDayOfYear() == day.lengthOfYear();
        if (yearEnds || day.getYear() != lookedOn.getYear() || replays.isEmpty()) {
            settings = given.knownOn(day);
        }
        lookedOn = day;
        Set<String> due = new HashSet<>(changes.keySet());
        replays.keySet().stream().filter(this::movesWithoutClaims).forEach(due::add);
        if (due.isEmpty() && !yearEnds) {
            return;
        }
        for (String name : settings.groups().names()) {
            if (Objects.requireNonNull(settings.of(name).group()).portfolios().stream()
                    .anyMatch(due::contains)) {
                due.add(name);
            }
        }
        Instant now = day.atTime(23, 59, 59).toInstant(ZoneOffset.UTC);
        Consumer<Study> judge =
                study -> judge(study, changes.getOrDefault(study.window().portfolio(), List.of()), now);
        table.study(
                settings,
                day,
                study -> {
                    if (due.remove(study.window().portfolio())) {
                        judge.accept(study);
                    }
                    if (yearEnds) {
                        yearsOf(study.window().portfolio()).forecast(study);
                    }
                    return study.failures().isEmpty()
                            ? List.of()
                            : failed(
                                    study.window().portfolio(), study.failures().get(0));
                },
                (portfolio, failure) -> {
                    due.remove(portfolio);
                    return failed(portfolio, failure);
                });
        // What is left has lost its last claim, and so has no book.
        for (String portfolio : due.stream().sorted().toList()) {
            try (Study study = new Study(Book.empty(portfolio), settings.of(portfolio), List.of(), day)) {
                judge.accept(study);
            }
        }
    }

    /** On the wall clock the window slides by itself, and credibility follows the other portfolios. */
    private boolean movesWithoutClaims(String portfolio) {
        return settings.of(portfolio).window().clock() == WindowSettings.AsOf.WALL
                || !settings.of(portfolio).volumes().isEmpty();
    }

    private void judge(Study study, List<ClaimChange> changes, Instant now) {
        Replay replay = replays.computeIfAbsent(
                study.window().portfolio(),
                name -> new Replay(new AlertCycle(name, now), new HashMap<>(), new TreeMap<>()));
        alerts.addAll(replay.cycle.advance(new Refit(study, largestNet(changes), false, now), now));
        unjudged.put(study.window().portfolio(), RuleCheck.unjudged(study));
        replay.forecast.clear();
        if (study.settings().window().basis() == WindowSettings.Basis.CLAIM) {
            for (double level : study.settings().levels()) {
                Double valueAtRisk =
                        study.measure("claim_var_" + Figures.plain(level)).value();
                if (valueAtRisk != null) {
                    replay.forecast.put(level, valueAtRisk);
                }
            }
        }
    }

    private static List<ClaimChange> largestNet(List<ClaimChange> changes) {
        Map<ClaimId, ClaimChange> net = new LinkedHashMap<>();
        for (ClaimChange change : changes) {
            net.merge(change.claim().id(), change, (first, last) -> new ClaimChange(first.before(), last.after()));
        }
        return net.values().stream()
                .filter(change -> !Objects.equals(change.before(), change.after()))
                .sorted(Comparator.comparingDouble(ClaimChange::size).reversed())
                .limit(Refit.MOST_MOVES)
                .toList();
    }
}
