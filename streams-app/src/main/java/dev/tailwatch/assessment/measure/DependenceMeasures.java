package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.ComponentPair;
import dev.tailwatch.assessment.plot.DependencePlot;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Whether the components of claims are large together, for each pair of them. */
final class DependenceMeasures implements MeasureGroup {
    private static final Comparator<String> ALPHABETICAL =
            String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Map<String, Integer> claimsByComponent = new HashMap<>();
    private final Memo<List<ComponentPair>> pairs = new Memo<>(this::readPairs);

    DependenceMeasures(ClaimWindow window, PortfolioSettings settings) {
        this.window = window;
        this.settings = settings;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        for (ComponentPair pair : pairs.get()) {
            measures.accept(
                    "tail_dependence_" + pair.name(),
                    confidence -> Measure.of(pair.tail().eta(confidence)));
            for (double level : settings.levels()) {
                double each = (100 - level) / 100;
                measures.accept(
                        "joint_exceedance_" + pair.name() + "_" + Figures.plain(level),
                        confidence -> Measure.of(pair.tail().jointExceedance(each, each, confidence)));
            }
        }
    }

    @Override
    public void notes(Consumer<String> notes) {
        List<String> together = pairs.get().stream()
                .filter(pair -> {
                    Double lower = Measure.orReason(() -> Measure.of(pair.tail().eta(Confidence.NINETY_FIVE)))
                            .lower();
                    return lower != null && lower > 0.5;
                })
                .map(pair -> pair.first() + " with " + pair.second())
                .toList();
        if (!together.isEmpty()) {
            notes.accept("Large losses come together more often than chance for " + String.join(", ", together)
                    + ". Treating these components as independent understates their joint risk.");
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
