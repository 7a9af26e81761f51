package dev.tailwatch.window;

import dev.tailwatch.book.Book;
import dev.tailwatch.book.ExactSums;
import dev.tailwatch.book.Pane;
import dev.tailwatch.book.PaneKey;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.settings.WindowSettings;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The claims that one assessment sees. Reading it costs time in the number of panes and of large claims asked for,
 * not in the number of claims. "Claims" are positive ones, and whole events where the basis is occurrence.
 */
public final class ClaimWindow implements AutoCloseable {
    public static final double DAYS_PER_YEAR = 365.25;

    private static final int MOST_DETAILED_CLAIMS = 100_000;

    private final Book book;
    private final Observation observation;
    private final DateRange span;
    private final DateRange counted;
    private final List<DateRange> gaps;
    private final LossDate.Precision precision;
    private final NavigableMap<PaneKey, Pane> lossPanes = new TreeMap<>();
    private final List<Slice> losses = new ArrayList<>();
    private final List<Slice> singleClaims = new ArrayList<>();
    private final List<Slice> eventSums = new ArrayList<>();
    private final LocalDate today;
    private final LocalDate retainedFrom;
    private final Losses recorded;
    private final List<Losses> selections = new ArrayList<>();
    private @Nullable Reports reports;

    public ClaimWindow(Book book, WindowSettings settings, LocalDate today) {
        this.book = book;
        this.today = today;
        retainedFrom = settings.retainedFrom(today);
        NavigableMap<PaneKey, Pane> panes = book.panes();
        boolean dated = !panes.isEmpty() && panes.firstEntry().getValue().undated == 0;
        observation = new Observation(dated ? panes : Collections.emptyNavigableMap(), settings, today);
        DateRange observed = observation.range();
        LocalDate start = dated ? settings.start(observed.to()) : LocalDate.MIN;
        span = observed.since(start);
        gaps = dated ? observation.unobserved() : List.of();
        // Strays and nil claims do not stretch the time observed, but they count unless a setting shuts them out.
        counted = !dated
                ? span
                : new DateRange(
                                Objects.requireNonNullElse(settings.observedFrom(), LocalDate.MIN),
                                settings.clock() == WindowSettings.AsOf.WALL ? today : LocalDate.MAX)
                        .since(start);
        Predicate<PaneKey.Series> leftOut =
                settings.basis() == WindowSettings.Basis.CLAIM ? PaneKey.Series::isSums : PaneKey.Series::isMembers;
        panes.forEach((key, pane) -> {
            if (!leftOut.test(key.series())) {
                lossPanes.put(key, pane);
            }
            if (counted.overlaps(DateRange.of(key.yearMonth(), key.yearMonth()))) {
                Slice slice = Slice.of(key, pane, book, counted);
                if (!leftOut.test(key.series())) {
                    losses.add(slice);
                }
                if (!key.series().isSums()) {
                    singleClaims.add(slice);
                } else {
                    eventSums.add(slice);
                }
            }
        });
        recorded = select(pane -> true, month -> 1);
        precision = !dated
                ? LossDate.Precision.NONE
                : losses.stream()
                        .map(slice -> slice.pane().precision())
                        .reduce(
                                observation.grain().months > 1 ? observation.grain() : LossDate.Precision.DAY,
                                BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    public String portfolio() {
        return book.portfolio();
    }

    /** The coarsest loss date in the window. With {@code NONE}, nothing here about dates or blocks has a meaning. */
    public LossDate.Precision precision() {
        return precision;
    }

    /** Throws {@link UndefinedException} unless there are claims, and they have loss dates. */
    public void requireDates() {
        if (claims() == 0) {
            throw new UndefinedException("there are no claims in the window");
        }
        if (precision == LossDate.Precision.NONE) {
            throw new UndefinedException("the claims have no loss dates, so their number per year is unknown");
        }
    }

    /** Undated claims are in the order of their rows, but an event's sum has no one row. */
    public boolean hasUndatedEvents() {
        return precision == LossDate.Precision.NONE
                && losses.stream().anyMatch(slice -> slice.key().series().isSums());
    }

    /** Whether it is known in which order the claims occurred. */
    public boolean isOrdered() {
        return !precision.isPeriod() && !hasUndatedEvents();
    }

    public LocalDate asOf() {
        return span.to();
    }

    public Observation observation() {
        return observation;
    }

    /** From {@link #from} to {@link #asOf}. */
    public DateRange span() {
        return span;
    }

    /** The first day observed: the window's start or, if later, {@code observed_from} or else the first claim that is no stray. */
    public LocalDate from() {
        return span.from();
    }

    /** The entries for the months of the span. There are none if {@code observed_from} is later than all claims but strays. */
    public <T> SortedMap<YearMonth, T> inSpan(SortedMap<YearMonth, T> months) {
        SortedMap<YearMonth, T> inside = new TreeMap<>(months.tailMap(YearMonth.from(from())));
        inside.tailMap(YearMonth.from(asOf()).plusMonths(1)).clear();
        return inside;
    }

    /** The periods that are not taken as observed. */
    public List<DateRange> gaps() {
        return gaps;
    }

    /** The days of the span, less the gaps. */
    public long observedDays() {
        return span.daysWithout(gaps);
    }

    public long claims() {
        return recorded.claims();
    }

    /** Every claim at its recorded amount. */
    public Losses recorded() {
        return recorded;
    }

    /** The claims of some panes, with each month's amounts times a factor. They are read until the window closes. */
    public Losses select(Predicate<PaneKey> panes, ToDoubleFunction<YearMonth> factor) {
        List<Slice> slices =
                losses.stream().filter(slice -> panes.test(slice.key())).toList();
        double[] factors = slices.stream()
                .mapToDouble(slice -> factor.applyAsDouble(slice.key().yearMonth()))
                .toArray();
        for (Losses known : selections) {
            if (known.isOf(slices, factors)) {
                return known;
            }
        }
        selections.add(new Losses(slices, factors));
        return selections.get(selections.size() - 1);
    }

    /** One loss for each storm that began in the window, whatever the basis. */
    public List<Claim> storms() {
        List<Claim> storms = new ArrayList<>();
        eventSums.stream()
                .filter(slice -> slice.key().series().isOfStorms())
                .forEach(slice -> slice.forEach(storms::add));
        return storms;
    }

    /** The codes of the events with the largest totals, storms or not. */
    public List<String> largestEvents(int count) {
        Losses events =
                new Losses(eventSums, eventSums.stream().mapToDouble(slice -> 1).toArray());
        selections.add(events);
        return events.largest(count).stream()
                .map(event -> event.claim().id().id())
                .toList();
    }

    /** The sum of an event's stored claims, inside the window or not. It reads every event. */
    public @Nullable Loss event(String eventId) {
        for (PaneKey pane : book.panes().keySet()) {
            if (pane.series().isSums()) {
                try (Book.Cursor events = book.largestFirst(pane)) {
                    for (Claim event = events.next(); event != null; event = events.next()) {
                        if (event.id().id().equals(eventId)) {
                            return new Loss(event, event.amount(), pane);
                        }
                    }
                }
            }
        }
        return null;
    }

    public Reports reports() {
        if (reports == null) {
            reports = new Reports(book.panes(), today);
        }
        return reports;
    }

    /** The share of some months' single claims that have a usable report date; 1 if they have no claims. */
    public double shareReported(Predicate<YearMonth> months) {
        List<Slice> slices = singleClaims.stream()
                .filter(slice -> months.test(slice.key().yearMonth()))
                .toList();
        long claims = sum(slices, pane -> pane.amounts.count());
        return claims == 0 ? 1 : (double) sum(slices, pane -> pane.reports.after(Long.MIN_VALUE)) / claims;
    }

    /** Claims with an earlier loss date have been deleted. */
    public LocalDate retainedFrom() {
        return retainedFrom;
    }

    /** Whether a loss of this date is in the window. */
    public boolean counts(LocalDate day) {
        return counted.contains(day) && !day.isBefore(retainedFrom);
    }

    public LocalDate today() {
        return today;
    }

    /** Whether the portfolio has no claim at all, in the window or outside it. */
    public boolean isEmpty() {
        return lossPanes.isEmpty();
    }

    public long nilClaims() {
        return sum(losses, Pane::stored) - claims();
    }

    public long outsideWindow() {
        return lossPanes.values().stream().mapToLong(Pane::stored).sum() - sum(losses, Pane::stored);
    }

    public double total() {
        ExactSums total = new ExactSums(1);
        for (Slice slice : losses) {
            for (int day = 0; day < Pane.DAYS; day++) {
                total.add(0, slice.pane().sums, day);
            }
        }
        return total.decimalValue(0);
    }

    /** The sum of all stored claims, inside the window or not, with a loss date in a range. */
    public double totalIn(DateRange range) {
        ExactSums total = new ExactSums(1);
        Block.add(range, lossPanes, total);
        return total.value(0);
    }

    /** Some of the largest stored claims with a loss date in a range, inside the window or not, largest first. */
    public List<Claim> someIn(DateRange range, int most) {
        List<Claim> found = new ArrayList<>();
        book.panes().forEach((key, pane) -> {
            long wanted = Math.min(most, Block.add(range, Map.of(key, pane), new ExactSums(1)));
            if (!key.series().isSums() && wanted > 0) {
                try (Book.Cursor cursor = new Slice(key, pane, book, range).largestFirst()) {
                    Stream.generate(cursor::next).limit(wanted).forEach(found::add);
                }
            }
        });
        found.sort(Comparator.comparingDouble(Claim::amount).reversed());
        return found.subList(0, Math.min(most, found.size()));
    }

    /** Passes on the stored claims or event sums above an amount, inside the window or not and whatever the basis. */
    public void forEachStored(Predicate<PaneKey.Series> series, DateRange range, double above, Consumer<Claim> action) {
        book.panes().forEach((key, pane) -> {
            if (series.test(key.series()) && Block.add(range, Map.of(key, pane), new ExactSums(1)) > 0) {
                try (Book.Cursor cursor = new Slice(key, pane, book, range).largestFirst()) {
                    for (Claim claim = cursor.next(); claim != null && claim.amount() > above; claim = cursor.next()) {
                        action.accept(claim);
                    }
                }
            }
        });
    }

    /** As {@link #totalIn}, but each claim counts on its own date whatever the basis. */
    public double totalOfSingleClaimsIn(DateRange range) {
        Map<PaneKey, Pane> single = new TreeMap<>(book.panes());
        single.keySet().removeIf(key -> key.series().isSums());
        ExactSums total = new ExactSums(1);
        Block.add(range, single, total);
        return total.value(0);
    }

    /** How many claims or event sums of a series are stored. */
    public long stored(PaneKey.Series series) {
        return book.panes().entrySet().stream()
                .filter(pane -> pane.getKey().series() == series)
                .mapToLong(pane -> pane.getValue().stored())
                .sum();
    }

    /** The {@code count} largest claims, or all if there are fewer, largest first. */
    public List<Claim> largest(int count) {
        return above(0, count);
    }

    /** The claims strictly above a threshold, largest first, but no more than {@code most}. */
    public List<Claim> above(double threshold, int most) {
        return recorded.above(threshold, most).stream().map(Loss::claim).toList();
    }

    /** The window's calendar months, oldest first. */
    public List<Block> months() {
        return Block.over(span, gaps, 1, lossPanes);
    }

    /** The window's calendar months or years, with the claims of some panes only. */
    public List<Block> blocks(int months, Predicate<PaneKey> wanted) {
        NavigableMap<PaneKey, Pane> some = new TreeMap<>(lossPanes);
        some.keySet().removeIf(wanted.negate());
        return Block.over(span, gaps, months, some);
    }

    /** The window's calendar years, oldest first. */
    public List<Block> years() {
        return Block.over(span, gaps, 12, lossPanes);
    }

    /** Every calendar year observed up to {@link #asOf}, however short the window is. */
    public List<Block> storedYears() {
        return Block.over(observation.range(), gaps, 12, lossPanes);
    }

    public SortedSet<String> currencies() {
        SortedSet<String> currencies = new TreeSet<>();
        singleClaims.forEach(slice -> currencies.addAll(slice.pane().currencies.keySet()));
        return currencies;
    }

    /** Single claims with two or more components. See {@link #withTruncationBound} for the cost. */
    public List<Claim> withComponents() {
        return detailed(
                pane -> pane.withComponents,
                claim -> claim.details().components().size() > 1);
    }

    /**
     * Single claims with a truncation bound. Ranks need every claim, so this reads whole months, newest first, and
     * stops after the month that takes it past 100,000 claims.
     */
    public List<Claim> withTruncationBound() {
        return detailed(
                pane -> pane.withTruncationBound, claim -> claim.details().truncationBound() != null);
    }

    public long claimsWithTruncationBound() {
        return sum(singleClaims, pane -> pane.withTruncationBound);
    }

    private List<Claim> detailed(ToLongFunction<Pane> count, Predicate<Claim> wanted) {
        List<Claim> found = new ArrayList<>();
        long read = 0;
        for (int i = singleClaims.size() - 1; i >= 0 && read < MOST_DETAILED_CLAIMS; i--) {
            Slice slice = singleClaims.get(i);
            if (count.applyAsLong(slice.pane()) > 0) {
                read += slice.pane().stored();
                slice.forEach(found::add);
            }
        }
        return found.stream().filter(wanted).toList();
    }

    private static long sum(List<Slice> slices, ToLongFunction<Pane> count) {
        return slices.stream().map(Slice::pane).mapToLong(count).sum();
    }

    @Override
    public void close() {
        selections.forEach(Losses::close);
    }
}
