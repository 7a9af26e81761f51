package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.truncation.TruncatedSample;
import dev.tailwatch.math.truncation.TruncatedTail;
import dev.tailwatch.settings.Layer;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/** The true tail of the claims that carry a truncation bound. */
final class TruncationMeasures implements MeasureGroup {
    private final PortfolioSettings settings;
    private final Memo<List<Claim>> claims;
    private final Memo<TruncatedTail> tail = new Memo<>(this::fit);

    TruncationMeasures(ClaimWindow window, PortfolioSettings settings) {
        this.settings = settings;
        this.claims = new Memo<>(() -> window.withTruncationBound().stream()
                .filter(claim -> !claim.isNil())
                .toList());
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept("truncated_index", confidence -> Measure.of(tail.get().index(confidence)));
        for (Layer layer : settings.layers()) {
            measures.accept("truncated_premium_" + layer.name(), confidence -> premium(layer, confidence));
        }
    }

    private TruncatedTail fit() {
        List<Claim> bounded = claims.get();
        if (bounded.isEmpty()) {
            throw new UndefinedException("no claim has a truncation_bound");
        }
        TruncatedSample sample = TruncatedSample.of(
                bounded.stream().mapToDouble(Claim::amount).toArray(),
                bounded.stream()
                        .mapToDouble(
                                claim -> Objects.requireNonNull(claim.details().truncationBound()))
                        .toArray());
        Integer k = settings.tail().k();
        return k == null ? sample.tail() : sample.tail(k);
    }

    private Measure premium(Layer layer, Confidence confidence) {
        TruncatedTail fit = tail.get();
        double value = fit.premium(layer.retention(), layer.cover());
        try {
            return Measure.of(fit.premium(layer.retention(), layer.cover(), confidence));
        } catch (UndefinedException noInterval) {
            return Double.isInfinite(value)
                    ? Measure.infinite("infinite for a tail this heavy", 0)
                    : Measure.withoutInterval(value, noInterval.reason());
        }
    }
}
