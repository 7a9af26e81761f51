package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.ClaimFigures;
import dev.tailwatch.assessment.model.ClaimFrequency;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.plot.TailPlots;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.tail.Hill;
import dev.tailwatch.math.tail.QqBand;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.math.tail.TailModel;
import dev.tailwatch.settings.Layer;
import dev.tailwatch.settings.PortfolioSettings;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The size of one claim: the tail fit, its quantiles, shortfalls and layers, and Hill's second opinion. */
final class TailMeasures implements MeasureGroup {
    private static final int FEWEST_TIES = 3;

    /** The share of the tail that must repeat an amount before ties are worth a note. */
    private static final double HEAVY_TIES = 0.2;

    private final PortfolioSettings settings;
    private final Fits fits;
    private final ClaimFrequency frequency;
    private final TailPlots tailPlots;
    private final ClaimFigures figures;

    private final Memo<QqBand> paretoBand;

    TailMeasures(PortfolioSettings settings, Fits fits, ClaimFrequency frequency, TailPlots tailPlots) {
        this.settings = settings;
        this.fits = fits;
        this.frequency = frequency;
        this.tailPlots = tailPlots;
        figures = new ClaimFigures(fits);
        paretoBand = new Memo<>(() -> QqBand.of(fits.hill()));
    }

    @Override
    public void offer(BiConsumer<String, Recipe> all) {
        BiConsumer<String, Recipe> measures =
                (name, recipe) -> all.accept(name, confidence -> fits.beforeLimits(recipe.at(confidence)));
        measures.accept("gpd_shape", confidence -> remarkOnFit(fits.shape(confidence)));
        measures.accept(
                "gpd_scale", confidence -> Measure.of(fits.region(confidence).estimate(TailModel::scale)));
        for (double level : settings.levels()) {
            double p = tailProbability(level);
            measures.accept(
                    "claim_var_" + Figures.plain(level),
                    confidence -> remarkOnLevel(figures.quantile(p, confidence), p));
            measures.accept(
                    "claim_es_" + Figures.plain(level),
                    confidence -> remarkOnLevel(figures.shortfall(p, confidence), p));
        }
        for (Layer layer : settings.layers()) {
            measures.accept("layer_premium_" + layer.name(), confidence -> layerPremium(layer, confidence));
        }
        all.accept("tail_fit_statistic", confidence -> statistic(fits.band()));
        measures.accept(
                "hill",
                confidence ->
                        remarkOnPareto(Measure.of(fits.hillRegion(confidence).estimate(TailModel::shape))));
        measures.accept("shifted_hill", this::shiftedHill);
        for (double level : settings.levels()) {
            measures.accept(
                    "hill_var_" + Figures.plain(level),
                    confidence -> remarkOnPareto(weissman(tailProbability(level), confidence)));
        }
        all.accept("pareto_fit_statistic", confidence -> statistic(paretoBand.get()));
    }

    static double tailProbability(double level) {
        return (100 - level) / 100;
    }

    private Measure remarkOnLevel(Measure measure, double tailProbability) {
        long claims = fits.losses().claims();
        return tailProbability * claims < 1 - 1e-9
                ? measure.because("extrapolated, since " + Text.count(claims) + " claims do not reach this level")
                : measure;
    }

    private Measure remarkOnFit(Measure shape) {
        return isRejected(new Memo<>(fits::band))
                ? shape.because(
                        "the fit is rejected at the 5% level, so look at the QQ plot and try a higher threshold")
                : shape;
    }

    private Measure remarkOnPareto(Measure measure) {
        return isRejected(paretoBand)
                ? measure.because("may be biased, since a plain Pareto tail is rejected at the 5% level")
                : measure;
    }

    private static boolean isRejected(Memo<QqBand> band) {
        return band.ifDefined().filter(QqBand::rejected).isPresent();
    }

    private Measure shiftedHill(Confidence confidence) {
        TailModel model = fits.gpd().model();
        if (model.shape() < 1e-6) {
            throw new UndefinedException("no shift makes the tail Pareto, since the fitted shape is not positive");
        }
        double shift = model.scale() / model.shape() - model.threshold();
        Estimate shape = fits.region(confidence).estimate(TailModel::shape);
        return Measure.of(shape.around(Hill.shifted(fits.tail(), shift).index()))
                .because("with every claim shifted by " + Figures.money(shift));
    }

    private Measure weissman(double tailProbability, Confidence confidence) {
        if (tailProbability >= fits.hill().model().exceedanceProbability()) {
            throw new UndefinedException("this level is not above the threshold");
        }
        return Measure.of(fits.hillRegion(confidence).estimate(model -> model.quantile(tailProbability)));
    }

    private Measure layerPremium(Layer layer, Confidence confidence) {
        Estimate perClaim = figures.layer(layer.retention(), layer.retention() + layer.cover(), confidence);
        Measure premium = ClaimFigures.orInfinite(perClaim.times(frequency.rate(confidence)));
        return layer.retention() >= fits.losses().largest(1).get(0).amount()
                ? premium.because("extrapolated, since no claim reaches this layer")
                : premium;
    }

    private static Measure statistic(QqBand band) {
        return Measure.withoutInterval(
                band.statistic(),
                "a test statistic has no interval; above " + band.criticalValue() + " it rejects the fit");
    }

    @Override
    public void notes(Consumer<String> notes) {
        String choice = fits.choiceNote();
        if (choice != null) {
            notes.accept(choice);
        }
        Tail tail = fits.tail();
        int repeats = 0;
        for (int rank = 1; rank < tail.size(); rank++) {
            repeats += tail.amount(rank) == tail.amount(rank - 1) && !tail.isCapped(rank) ? 1 : 0;
        }
        if (repeats >= FEWEST_TIES && repeats > HEAVY_TIES * tail.size()) {
            notes.accept(repeats + " of the " + tail.size() + " claims above the threshold repeat another's amount."
                    + " Rounding like this can bias the fit and make its test reject.");
        }
        if (fits.gpd().model().shape() >= 1) {
            notes.accept("The fitted shape is 1 or more, so a claim has no finite mean: shortfall and unlimited layers"
                    + " are infinite.");
        }
    }

    @Override
    public void plots(BiConsumer<String, Supplier<Object>> plots) {

        plots.accept("hill", tailPlots::hill);
        plots.accept("mean_excess", tailPlots::meanExcess);
        plots.accept("shape", tailPlots::shape);
        plots.accept("qq", () -> tailPlots.qq(fits.band()));
    }
}
