package dev.tailwatch.assessment;

import dev.tailwatch.assessment.doubt.Check;
import dev.tailwatch.assessment.doubt.CurrencyDoubt;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.assessment.forecast.Adjustments;
import dev.tailwatch.assessment.forecast.Correction;
import dev.tailwatch.assessment.group.Group;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.assessment.measure.MeasureGroup;
import dev.tailwatch.assessment.measure.MeasureGroups;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.Memo;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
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
    public static final int LARGEST = 10;

    /** The measure that counts the doubts. */
    public static final String DOUBTS = "doubts";

    private static final String MIXED_CURRENCIES = "the claims are in several currencies, which cannot be added";

    private static final String FAILED = "the calculation failed on these claims";

    private record Asked(String name, Confidence confidence) {}

    private final ClaimWindow window;
    private final SortedSet<String> currencies;
    private final PortfolioSettings settings;
    private final Collection<Experience> peers;
    private final Map<Class<?>, Object> shared = new HashMap<>();
    private final Map<Asked, Measure> answers = new HashMap<>();
    private final Map<String, MeasureGroup.Recipe> recipes = new LinkedHashMap<>();
    private final @Nullable Group group;
    private final List<MeasureGroup> groups;
    private final Set<Correction> corrections;
    private final List<Finding> raised = new ArrayList<>();
    private final Map<String, Failure> failures;
    private final Memo<List<Finding>> findings = new Memo<>(this::lookForDoubts);
    private final Memo<List<String>> notes = new Memo<>(this::writeNotes);
    private final Memo<List<Assessment.Adjustment>> adjustments =
            new Memo<>(() -> figure("the adjustments", () -> Adjustments.of(this), reason -> List.of()));

    /** Opens a study. {@code peers} is the experience of every portfolio that has any, this one included. */
    public Study(Book book, PortfolioSettings settings, Collection<Experience> peers, LocalDate today) {
        this(
                new ClaimWindow(book, settings.window(), today),
                settings,
                peers,
                settings.forecast().asRecorded() ? Set.of() : EnumSet.allOf(Correction.class),
                Map.of(),
                new LinkedHashMap<>());
    }

    /** Opens a study of a group. {@code namesake} is the book of the group's own name, which should be empty. */
    public static Study ofGroup(
            Book namesake, PortfolioSettings settings, Map<String, Member> members, LocalDate today) {
        return new Study(
                new ClaimWindow(namesake, settings.window(), today),
                settings,
                List.of(),
                Set.of(),
                members,
                new LinkedHashMap<>());
    }

    private Study(
            ClaimWindow window,
            PortfolioSettings settings,
            Collection<Experience> peers,
            Set<Correction> corrections,
            Map<String, Member> members,
            Map<String, Failure> failures) {
        this.failures = failures;
        this.window = window;
        this.corrections = corrections;
        group = settings.group() == null ? null : new Group(settings.group(), members, window);
        currencies = group == null ? window.currencies() : Collections.emptySortedSet();
        this.settings = settings;
        this.peers = peers;
        groups = group == null ? MeasureGroups.groups(this) : List.of(group.measures());
        groups.forEach(measures -> attempt("the list of measures", () -> measures.offer(recipes::put)));
        recipes.put(DOUBTS, confidence -> Measure.exact(doubts().size()));
    }

    /** The same claims with only some corrections. It shares this study's window, and so is not closed. */
    public Study correctedOnly(Set<Correction> some) {
        return new Study(window, settings, peers, some, Map.of(), failures);
    }

    /** Whether a correction is made where the claims and settings call for it. Each needs loss dates. */
    public boolean corrects(Correction correction) {
        return corrections.contains(correction) && window.precision() != LossDate.Precision.NONE;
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

    public Collection<Experience> peers() {
        return peers;
    }

    /** The one instance, for this study, of a model that several groups use. */
    public <T> T shared(Class<T> type, Function<Study, T> create) {
        Object model = shared.get(type);
        if (model == null) {
            model = create.apply(this);
            shared.put(type, model);
        }
        return type.cast(model);
    }

    public Fits fits() {
        return shared(Fits.class, Fits::new);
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
    public <T> T figure(String name, Supplier<T> compute, Function<String, T> orReason) {
        return currencies.size() > 1 ? orReason.apply(MIXED_CURRENCIES) : guarded(name, compute, orReason);
    }

    /** Asked again, it costs little and shows whatever has failed since, such as a rule or a plot. */
    public Assessment assessment() {
        Map<String, Measure> measures = new LinkedHashMap<>();
        recipes.keySet().forEach(name -> measures.put(name, measure(name)));
        List<String> said = new ArrayList<>(notes.get());
        allDoubts()
                .filter(this::isAccepted)
                .forEach(doubt -> said.add("Accepted doubt " + doubt.code().text() + ": " + doubt.message()));
        List<Assessment.Adjustment> made = group == null ? adjustments.get() : List.of();
        Optional<Double> threshold = group != null
                ? Optional.empty()
                : figure(
                        "the choice of threshold",
                        () -> Optional.ofNullable(fits().threshold()),
                        reason -> Optional.empty());
        // The doubts come last, when all else has had its chance to fail.
        measures.put(DOUBTS, measure(DOUBTS));
        List<Assessment.Doubt> doubts = doubts().stream()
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
                threshold.isEmpty() ? 0 : fits().exceedances(),
                window.largest(LARGEST).stream().map(Assessment.LargeClaim::of).toList(),
                measures,
                said,
                doubts,
                made,
                List.of());
    }

    /** What credibility and groups need to know of this portfolio. Empty if neither needs anything. */
    public Optional<Experience> experience(boolean catchingUp) {
        List<Experience.YearOfExperience> years =
                guarded("the years for credibility", () -> Experience.years(window, settings), reason -> List.of());
        Optional<Member> member =
                guarded("the report to its groups", () -> Member.of(this, catchingUp), reason -> Optional.empty());
        return years.isEmpty() && member.isEmpty()
                ? Optional.empty()
                : Optional.of(new Experience(window.portfolio(), years, member.orElse(null)));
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

    /** Adds a doubt that the claims themselves cannot show.  */
    public void raise(Finding finding) {
        raised.add(finding);
    }

    /** The doubts that nobody has accepted, gravest first. */
    public List<Finding> doubts() {
        return allDoubts().filter(finding -> !isAccepted(finding)).toList();
    }

    private Stream<Finding> allDoubts() {
        List<Finding> all = new ArrayList<>(findings.get());
        all.addAll(0, raised);
        if (!failures.isEmpty()) {
            all.add(0, Finding.failed(List.copyOf(failures.keySet())));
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
        if (group == null) {
            Check.all()
                    .forEach(check -> attempt(
                            "the check " + check.getClass().getSimpleName(), () -> check.look(this, found::add)));
        } else {
            attempt("the group's doubts", () -> found.addAll(group.doubts()));
        }
        return found;
    }

    private List<String> writeNotes() {
        List<String> notes = new ArrayList<>();
        if (currencies.size() > 1) {
            notes.add("The largest claims are listed in their own currencies: " + String.join(", ", currencies) + ".");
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
