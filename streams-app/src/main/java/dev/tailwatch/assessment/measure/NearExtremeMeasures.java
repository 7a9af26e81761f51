package dev.tailwatch.assessment.measure;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.TailChoice;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.endpoint.NearExtremes;
import dev.tailwatch.math.endpoint.NearWindow;
import dev.tailwatch.math.endpoint.TruncatedExponential;
import dev.tailwatch.math.tail.TailModel;
import dev.tailwatch.settings.NearExtremeSettings;
import dev.tailwatch.window.Loss;
import java.util.List;
import java.util.function.BiConsumer;

/** How crowded the top of the claims is, and whether they have a ceiling. */
final class NearExtremeMeasures implements MeasureGroup {
    private static final String BIASED = "no interval: biased, since the ceiling is not sharp; prefer gpd_shape";

    private final Fits fits;
    private final NearExtremeSettings settings;
    private final Memo<NearWindow> window = new Memo<>(this::chooseWindow);

    NearExtremeMeasures(NearExtremeSettings settings, Fits fits) {
        this.settings = settings;
        this.fits = fits;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept(
                "near_max_count",
                confidence -> Measure.exact(reaching(window.get().far()).count(window.get())));
        measures.accept(
                "near_max_share",
                confidence -> ifSharp(reaching(window.get().far()).share(window.get(), confidence)));
        measures.accept("near_extreme_index", confidence -> ifSharp(index(confidence)));
        measures.accept("endpoint", confidence -> fits.beforeLimits(endpoint(confidence)));
        // Its windows start some way below the largest claim, and only the user can say how far.
        if (settings.a() > 0) {
            measures.accept(
                    "truncated_exponential_rate",
                    confidence -> Measure.of(exponential(confidence).rate()));
            measures.accept(
                    "truncated_exponential_endpoint",
                    confidence -> Measure.of(exponential(confidence).endpoint()));
        }
    }

    private NearWindow chooseWindow() {
        Double b = settings.b();
        double far = b != null
                ? b
                : settings.a() + NearExtremes.of(fits.tail()).defaultWindow().far();
        if (far <= settings.a()) {
            throw new UndefinedException("near_extremes.a is far larger than the claims");
        }
        return new NearWindow(settings.a(), far, settings.m());
    }

    /** The claims down to some distance below the m-th largest. */
    private NearExtremes reaching(double distance) {
        List<Loss> top = fits.losses().largest(settings.m());
        if (top.size() < settings.m()) {
            throw new UndefinedException("there is no claim of rank " + settings.m() + " to count from");
        }
        double anchor = top.get(settings.m() - 1).amount();
        double bottom = Math.max(0, Math.min(anchor - distance, Math.nextDown(anchor)));
        List<Loss> near = fits.losses().above(bottom, TailChoice.MOST_CLAIMS + 1);
        if (near.size() > TailChoice.MOST_CLAIMS) {
            throw new UndefinedException("the window holds more than 200,000 claims; make near_extremes.b smaller");
        }
        return NearExtremes.of(fits.tailOf(near, bottom));
    }

    private Estimate index(Confidence confidence) {
        refuseHeavyTail();
        return reaching(settings.tau() * window.get().far()).index(window.get(), settings.tau(), confidence);
    }

    private Measure ifSharp(Estimate estimate) {
        return index(NINETY_FIVE).value() > NearExtremes.BIASED_ABOVE
                ? Measure.withoutInterval(estimate.value(), BIASED)
                : Measure.of(estimate);
    }

    private Measure endpoint(Confidence confidence) {
        refuseHeavyTail();
        NearExtremes tail = NearExtremes.of(fits.tail());
        tail.requireNoCap();
        Double index = Measure.orReason(() -> ifSharp(index(NINETY_FIVE))).value();
        if (index != null && index <= NearExtremes.BIASED_ABOVE) {
            return Measure.of(tail.endpoint(index(confidence), confidence));
        }
        Estimate fitted = fits.region(confidence).estimate(TailModel::endpoint);
        return Double.isInfinite(fitted.value())
                ? Measure.infinite("infinite, since the fitted shape is not negative", fitted.lower())
                : Measure.of(fitted).because("from the tail fit, since the ceiling is not sharp");
    }

    private TruncatedExponential exponential(Confidence confidence) {
        refuseHeavyTail();
        NearWindow first = window.get();
        NearExtremes claims = reaching(first.far() + (settings.tau() - 1) * first.near());
        return TruncatedExponential.fit(claims, first, settings.tau(), confidence);
    }

    /** A tail too abrupt to fit is just where these estimates are needed, so no fit is no objection. */
    private void refuseHeavyTail() {
        Double lowestShape = Measure.orReason(() -> fits.shape(NINETY_FIVE)).lower();
        if (lowestShape != null && lowestShape > 0) {
            throw new UndefinedException("the tail is heavy, so the claims show no ceiling");
        }
    }
}
