package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.Room;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.ComponentPair;
import dev.tailwatch.assessment.plot.DependencePlot;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.window.ClaimWindow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Whether the components of claims are large together, for each pair of them. */
final class DependenceMeasures implements MeasureGroup {
    private static final Comparator<String> ALPHABETICAL =
            String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

    private static final int ROOM = 150_000;
    private static final int BYTES_OF_A_MEASURE = 200;

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Map<String, Integer> claimsByComponent = new HashMap<>();
    private final Memo<List<ComponentPair>> pairs = new Memo<>(this::readPairs);
    private int leftOut;

    DependenceMeasures(ClaimWindow window, PortfolioSettings settings) {
        this.window = window;
        this.settings = settings;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        Map<String, Recipe> all = new LinkedHashMap<>();
        for (ComponentPair pair : pairs.get()) {
            all.put(
                    "tail_dependence_" + pair.name(),
                    confidence -> Measure.of(pair.tail().eta(confidence)));
            for (double level : settings.levels()) {
                double each = (100 - level) / 100;
                all.put(
                        "joint_exceedance_" + pair.name() + "_" + Figures.plain(level),
                        confidence -> Measure.of(pair.tail().jointExceedance(each, each, confidence)));
            }
        }
        // A measure that a rule watches is always given, and the others share the room that those leave.
        Set<String> watched = settings.rules().stream()
                .map(Rule::measure)
                .filter(all::containsKey)
                .collect(Collectors.toSet());
        Room room = new Room(ROOM);
        watched.forEach(name -> room.takes(name, BYTES_OF_A_MEASURE));
        all.forEach((name, recipe) -> {
            if (watched.contains(name) || room.takes(name, BYTES_OF_A_MEASURE)) {
                measures.accept(name, recipe);
            } else {
                leftOut++;
            }
        });
    }

    @Override
    public void notes(Consumer<String> notes) {
        List<String> together = pairs.get().stream()
                .filter(pair -> {
                    Double lower = pair.eta().lower();
                    return lower != null && lower > 0.5;
                })
                .map(pair -> pair.first() + " with " + pair.second())
                .toList();
        if (!together.isEmpty()) {
            notes.accept("Large losses come together more often than chance for " + Room.listed(", ", together)
                    + ". Treating these components as independent understates their joint risk.");
        }
        if (leftOut > 0) {
            notes.accept(Text.count(leftOut, "measure")
                    + " of pairs of components did not fit in this assessment. Set fewer levels, merge"
                    + " the small components, or put a rule on a measure that you need.");
        }
        int plottable = DependencePlot.plottable(pairs.get()).size();
        int plotted = DependencePlot.mostPairs(plottable, settings.levels());
        if (plotted < plottable) {
            notes.accept("The plot of tail dependence has room for the " + plotted + " most dependent of the "
                    + plottable + " pairs.");
        }
        if (claimsByComponent.size() > ClaimLimits.MAX_COMPONENTS) {
            notes.accept("The claims name %s components; tail dependence covers the %d most frequent."
                    .formatted(Text.count(claimsByComponent.size()), ClaimLimits.MAX_COMPONENTS));
        }
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {
        plots.accept("dependence", () -> {
            if (pairs.get().isEmpty()) {
                throw new UndefinedException("no claim has two components");
            }
            return DependencePlot.of(pairs.get(), settings.levels());
        });
    }

    private List<ComponentPair> readPairs() {
        List<Claim> claims =
                window.withComponents().stream().filter(claim -> !claim.isNil()).toList();
        for (Claim claim : claims) {
            claim.details().components().keySet().forEach(name -> claimsByComponent.merge(name, 1, Integer::sum));
        }
        List<String> names = claimsByComponent.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed().thenComparing(Map.Entry::getKey))
                .limit(ClaimLimits.MAX_COMPONENTS)
                .map(Map.Entry::getKey)
                .sorted(ALPHABETICAL)
                .toList();
        List<ComponentPair> found = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            for (String second : names.subList(i + 1, names.size())) {
                found.add(new ComponentPair(names.get(i), second, claims));
            }
        }
        return found;
    }
}
