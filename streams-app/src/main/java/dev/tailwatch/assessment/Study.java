package dev.tailwatch.assessment;

import dev.tailwatch.assessment.doubt.Check;
import dev.tailwatch.assessment.doubt.Checks;
import dev.tailwatch.assessment.doubt.CurrencyDoubt;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.group.Group;
import dev.tailwatch.assessment.group.GroupDoubts;
import dev.tailwatch.assessment.group.GroupMeasures;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.assessment.measure.MeasureGroups;
import dev.tailwatch.assessment.model.Models;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.assessment.treaty.KeptLoss;
import dev.tailwatch.assessment.treaty.NetLosses;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One look at one portfolio or group. Each measure is computed when first asked for; {@link #assessment} asks for all. */
public final class Study implements AutoCloseable {
    /** How many of the largest claims an assessment lists. */
    public static final int LARGEST = Assessment.LARGEST;

    /** The measure that counts the doubts. */
    public static final String DOUBTS = "doubts";

    private static final String MIXED_CURRENCIES = "the claims are in several currencies, which cannot be added";

    private static final String FAILED = "the calculation failed on these claims";

    private static final int ROOM_FOR_NOTES = 50_000;

    private record Asked(String name, Confidence confidence) {}

    private final ClaimWindow window;
    private final SortedSet<String> currencies;
    private final PortfolioSettings settings;
    private final Models models;
    private final Erosion erosion;
    private final KeptLoss kept;
    private final Map<Asked, Measure> answers = new HashMap<>();
    private final Map<String, MeasureGroup.Recipe> recipes = new LinkedHashMap<>();
    private final @Nullable Group group;
    private final List<MeasureGroup> groups;
    private final Supplier<Map<String, Check>> checks;
    private final List<Finding> raised = new ArrayList<>();
    private final Map<String, Failure> failures = new LinkedHashMap<>();
    private final Memo<List<Finding>> findings = new Memo<>(this::lookForDoubts);
    private final Memo<List<String>> notes = new Memo<>(this::writeNotes);
    private final Memo<List<Assessment.Adjustment>> adjustments = new Memo<>(
            () -> figure("the adjustments", () -> models().adjustments().made(), reason -> List.of()));

    /** Opens a study. {@code peers} is the experience of every portfolio that has any, this one included. */
    public Study(Book book, PortfolioSettings settings, Collection<Experience> peers, LocalDate today) {
        this(book, settings, peers, Map.of(), today);
    }

    /** Opens a study of a group. {@code namesake} is the book of the group's own name, which should be empty. */
    public static Study ofGroup(
            Book namesake, PortfolioSettings settings, Map<String, Member> members, LocalDate today) {
        return new Study(namesake, settings, List.of(), members, today);
    }

    private Study(
            Book book,
            PortfolioSettings settings,
            Collection<Experience> peers,
            Map<String, Member> members,
            LocalDate today) {
        this.settings = settings;
        window = new ClaimWindow(book, settings.window(), today);
        models = Models.of(
                window, settings, settings.forecast().asRecorded() ? Set.of() : EnumSet.allOf(Correction.class));
        erosion = new Erosion(window, settings, models.delay(), models.surplus());
        NetLosses net = new NetLosses(window, settings, models.storms(), models.prices(), models.paid());
        kept = new KeptLoss(settings, models.paid(), net);
        if (settings.group() == null) {
            group = null;
            currencies = window.currencies();
            groups = MeasureGroups.of(models, erosion, net, kept, peers);
            checks = () -> Checks.of(models, erosion);
        } else {
            group = new Group(settings.group(), members, window);
            currencies = Collections.emptySortedSet();
            GroupMeasures sums = new GroupMeasures(group);
            Check doubts = new GroupDoubts(group, sums);
            groups = List.of(sums);
            checks = () -> Map.of("the group's doubts", doubts);
        }
        groups.forEach(measures -> attempt("the list of measures", () -> measures.offer(recipes::put)));
        recipes.put(DOUBTS, confidence -> Measure.exact(doubts().size()));
    }

    /** The measures of any portfolio with these settings. Those named after components come only with the claims. */
    public static Set<String> measuresOf(PortfolioSettings settings) {
        try (Study study = new Study(Book.empty(""), settings, List.of(), LocalDate.EPOCH)) {
            return study.names();
        }
    }

    public Models models() {
        return models;
    }

    public Erosion erosion() {
        return erosion;
    }

    public ClaimWindow window() {
        return window;
    }

    /** The last day observed. Null if the claims have no dates. */
    public @Nullable LocalDate asOf() {
        if (group != null) {
            return group.asOf();
        }
        return window.precision() == LossDate.Precision.NONE ? null : window.asOf();
    }

    public long observedDays() {
        return group == null ? window.observedDays() : group.observedDays();
    }

    public PortfolioSettings settings() {
        return settings;
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(recipes.keySet());
    }

    public Measure measure(String name) {
        return measure(name, Confidence.NINETY_FIVE);
    }

    public Measure measure(String name, Confidence confidence) {
        MeasureGroup.Recipe recipe = recipes.get(name);
        if (recipe == null) {
            return Measure.undefined("these claims and settings have no such measure");
        }
        if (name.equals(DOUBTS)) {
            // Not kept, since a later failure adds to it.
            return recipe.at(confidence);
        }
        Asked asked = new Asked(name, confidence);
        Measure answer = answers.get(asked);
        if (answer == null) {
            answer = figure("the measure " + name, () -> recipe.at(confidence), Measure::undefined);
            answers.put(asked, answer);
        }
        return answer;
    }

    /** Computes something other than a measure, which like one has only a reason where the claims cannot support it. */
    private <T> T figure(String name, Supplier<T> compute, Function<String, T> orReason) {
        return currencies.size() > 1 ? orReason.apply(MIXED_CURRENCIES) : guarded(name, compute, orReason);
    }

    /** Asked again, it costs little and shows whatever has failed since, such as a rule or a plot. */
    public Assessment assessment() {
        Map<String, Measure> measures = new LinkedHashMap<>();
        recipes.keySet().forEach(name -> measures.put(name, measure(name)));
        List<String> all = new ArrayList<>(notes.get());
        allDoubts()
                .filter(this::isAccepted)
                .forEach(doubt -> all.add("Accepted doubt " + doubt.code().text() + ": " + doubt.message()));
        List<Assessment.Adjustment> made = group == null ? adjustments.get() : List.of();
        Optional<Double> threshold = group != null
                ? Optional.empty()
                : figure(
                        "the choice of threshold",
                        () -> Optional.ofNullable(models.fits().threshold()),
                        reason -> Optional.empty());
        // The doubts come last, when all else has had its chance to fail.
        measures.put(DOUBTS, measure(DOUBTS));
        List<String> said = Room.first(ROOM_FOR_NOTES, all, note -> note);
        noteLeftOut(all.size() - said.size(), "further note", said);
        List<Finding> listed = Finding.thatFit(doubts());
        noteLeftOut(doubts().size() - listed.size(), "further doubt", said);
        List<Assessment.Doubt> doubts = listed.stream()
                .map(doubt -> new Assessment.Doubt(doubt.code().text(), doubt.message()))
                .toList();
        if (group != null) {
            return group.assessment(measures, said, doubts);
        }
        return new Assessment(
                window.portfolio(),
                asOf(),
                asOf() == null ? null : window.from(),
                window.claims(),
                window.nilClaims(),
                window.outsideWindow(),
                currencies.size() > 1 ? 0 : window.total(),
                currencies.size() == 1 ? currencies.first() : null,
                threshold.orElse(null),
                threshold.isEmpty() ? 0 : models.fits().exceedances(),
                window.largest(LARGEST).stream().map(Assessment.LargeClaim::of).toList(),
                measures,
                said,
                doubts,
                made,
                List.of());
    }

    private static void noteLeftOut(int count, String noun, List<String> notes) {
        if (count > 0) {
            notes.add(Text.count(count, noun) + " did not fit in this assessment.");
        }
    }

    /** What credibility and groups need to know of this portfolio. Empty if neither needs anything. */
    public Optional<Experience> experience(boolean catchingUp) {
        List<Experience.YearOfExperience> years =
                guarded("the years for credibility", () -> Experience.years(window, settings), reason -> List.of());
        Member member = settings.inGroup() && !window.isEmpty()
                ? guarded(
                                "the report to its groups",
                                () -> Optional.of(member(catchingUp)),
                                reason -> Optional.<Member>empty())
                        .orElse(null)
                : null;
        return years.isEmpty() && member == null
                ? Optional.empty()
                : Optional.of(new Experience(window.portfolio(), years, member));
    }

    private Member member(boolean catchingUp) {
        return figure(
                "the law for its groups",
                () -> member(catchingUp, null, Member.laws(kept.at(Confidence.NINETY_FIVE))),
                reason -> member(catchingUp, reason, List.of()));
    }

    private Member member(boolean catchingUp, @Nullable String reason, List<Member.Law> laws) {
        Double surplus = names().contains("net_surplus")
                ? measure("net_surplus").value()
                : guarded("the surplus", () -> Optional.of(models.surplus().current()), why -> Optional.<Double>empty())
                        .orElse(null);
        Double capital = settings.capital();
        return Member.of(
                window, catchingUp, reason, laws, capital == null || surplus == null ? 0 : surplus - capital, doubts());
    }

    /** Everything that has failed so far, in that order. The caller logs it. */
    public List<Failure> failures() {
        return List.copyOf(failures.values());
    }

    /** Runs a step that reads this study, such as a rule. If it throws, the study has a failure and this gives {@code instead}. */
    public <T> T orIfFailed(String what, Supplier<T> step, Supplier<T> instead) {
        return Failure.catching(what, step, failure -> {
            failures.putIfAbsent(what, failure);
            return instead.get();
        });
    }

    /** Adds a doubt that the claims themselves cannot show. */
    public void raise(Finding finding) {
        raised.add(finding);
    }

    /** Adds the doubt of failures that happened outside this study. They are not among its {@link #failures}. */
    public void raiseFailed(List<Failure> elsewhere) {
        raise(failed(elsewhere));
    }

    private static Finding failed(Collection<Failure> failures) {
        List<String> what = failures.stream().map(Failure::what).toList();
        return new Finding(DoubtCode.FAILED, "", Failure.problem(what), Failure.ADVICE);
    }

    /** The doubts that nobody has accepted, gravest first. */
    public List<Finding> doubts() {
        return allDoubts().filter(finding -> !isAccepted(finding)).toList();
    }

    private Stream<Finding> allDoubts() {
        List<Finding> all = new ArrayList<>(findings.get());
        all.addAll(0, raised);
        if (!failures.isEmpty()) {
            all.add(0, failed(failures.values()));
        }
        Set<String> known = new HashSet<>();
        return all.stream()
                .filter(finding -> known.add(finding.identity()))
                .sorted(Comparator.comparing(Finding::code));
    }

    private boolean isAccepted(Finding finding) {
        return settings.acceptedDoubts().contains(finding.code());
    }

    private List<Finding> lookForDoubts() {
        List<Finding> found = new ArrayList<>();
        CurrencyDoubt.of(currencies, settings.baseCurrency()).ifPresent(found::add);
        if (currencies.size() > 1) {
            return found;
        }
        checks.get().forEach((sought, check) -> attempt("the check for " + sought, () -> check.look(found::add)));
        return found;
    }

    private List<String> writeNotes() {
        List<String> notes = new ArrayList<>();
        if (currencies.size() > 1) {
            notes.add("The largest claims are listed in their own currencies: " + Room.listed(", ", currencies) + ".");
        } else {
            groups.forEach(measures -> attempt("the notes", () -> measures.urgentNotes(notes::add)));
            groups.forEach(measures -> attempt("the notes", () -> measures.notes(notes::add)));
        }
        return notes;
    }

    /** Keeps what a step has added before it finds the claims too few to go on. */
    private void attempt(String name, Runnable step) {
        guarded(
                name,
                () -> {
                    step.run();
                    return true;
                },
                reason -> false);
    }

    /** The data of every plot by name, each a record or {@code {"reason": ...}}. */
    public Map<String, Object> diagnostics() {
        Map<String, Object> plots = new LinkedHashMap<>();
        for (MeasureGroup measures : groups) {
            attempt(
                    "the list of plots",
                    () -> measures.plots((name, plot) ->
                            plots.put(name, figure("the plot " + name, plot, reason -> Map.of("reason", reason)))));
        }
        return plots;
    }

    /** Gives a reason in place of a figure, whether the claims cannot support it or the program fails on them. */
    private <T> T guarded(String what, Supplier<T> compute, Function<String, T> orReason) {
        return orIfFailed(
                what,
                () -> {
                    try {
                        return compute.get();
                    } catch (UndefinedException e) {
                        return orReason.apply(e.reason());
                    }
                },
                () -> orReason.apply(FAILED));
    }

    @Override
    public void close() {
        window.close();
    }
}
