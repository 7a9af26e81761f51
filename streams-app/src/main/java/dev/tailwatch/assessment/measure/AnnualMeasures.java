package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.assessment.model.PresentLimits;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.loss.AnnualLoss;
import dev.tailwatch.math.loss.CompoundLoss;
import dev.tailwatch.math.loss.LossRegion;
import dev.tailwatch.math.loss.PremiumPrinciple;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.PricingSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The total that the insurer pays in a year: its far quantiles, and its price under each premium principle. */
final class AnnualMeasures implements MeasureGroup {
    private static final String NO_MEAN = "infinite: with a shape of 1 or more and no limit, claims have no mean";
    private static final String NO_VARIANCE =
            "infinite: with a shape of 0.5 or more and no limit, claims have no variance";
    private static final String NO_UTILITY =
            "infinite: at this risk aversion no premium makes up for so heavy a tail or so unsteady a count";

    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Fits fits;
    private final PresentLimits limits;
    private final PaidLosses paid;

    AnnualMeasures(ClaimWindow window, PortfolioSettings settings, Fits fits, PresentLimits limits, PaidLosses paid) {
        this.window = window;
        this.settings = settings;
        this.fits = fits;
        this.limits = limits;
        this.paid = paid;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        for (double percent : settings.levels()) {
            String suffix = Figures.plain(percent);
            double level = percent / 100;
            measures.accept("annual_var_" + suffix, at -> tailFigure(region(at).valueAtRisk(level), level));
            measures.accept("annual_es_" + suffix, at -> tailFigure(region(at).expectedShortfall(level), level));
        }
        PricingSettings pricing = settings.pricing();
        measures.accept(
                "premium_expected_value",
                at -> figure(region(at).premium(PremiumPrinciple.EXPECTED_VALUE, pricing.expectedValue()), NO_MEAN));
        measures.accept(
                "premium_standard_deviation",
                at -> figure(
                        region(at).premium(PremiumPrinciple.STANDARD_DEVIATION, pricing.standardDeviation()),
                        NO_VARIANCE));
        measures.accept(
                "premium_variance",
                at -> figure(region(at).premium(PremiumPrinciple.VARIANCE, varianceLoading()), NO_VARIANCE));
        measures.accept(
                "premium_exponential_utility",
                at -> figure(
                        region(at)
                                .premium(
                                        PremiumPrinciple.EXPONENTIAL_UTILITY,
                                        perMoney(pricing.exponentialUtility(), 1)),
                        NO_UTILITY));
        Double covariance = pricing.covariance();
        if (covariance != null) {
            measures.accept("premium_covariance", at -> covariancePremium(at, covariance));
        }
    }

    private Measure covariancePremium(Confidence confidence, double covariance) {
        double loading = varianceLoading();
        ToDoubleFunction<CompoundLoss> premium = loss -> PremiumPrinciple.covariancePremium(loss, covariance, loading);
        return figure(region(confidence).estimate(premium, premium), NO_VARIANCE);
    }

    /** Half the risk aversion, at which the variance and utility principles agree to the second order. */
    private double varianceLoading() {
        return perMoney(settings.pricing().variance(), 0.5);
    }

    /** A loading per unit of money has no sensible fixed default, so it is a multiple of one over a year's loss. */
    private double perMoney(@Nullable Double set, double multiple) {
        if (set != null) {
            return set;
        }
        AnnualLoss model = paid.year();
        return multiple / (Double.isFinite(model.mean()) ? model.mean() : window.total());
    }

    private Measure tailFigure(Estimate estimate, double level) {
        Measure measure = figure(estimate, NO_MEAN);
        if (measure.infinite()) {
            return measure;
        }
        double step = paid.tailRisk(level).resolution();
        return measure.withNumericalBounds(Math.max(0, estimate.value() - step), estimate.value() + step);
    }

    private Measure figure(Estimate estimate, String whyInfinite) {
        return paid.afterLimits(
                Double.isInfinite(estimate.value())
                        ? Measure.infinite(whyInfinite, estimate.lower())
                        : Measure.of(estimate));
    }

    private LossRegion region(Confidence confidence) {
        return paid.region(confidence);
    }

    @Override
    public void notes(Consumer<String> notes) {
        double rise = fits.hasLimits() ? limits.rise() : 1;
        if (rise > 1) {
            notes.accept(
                    "Policy limits of the last twelve months are typically " + Figures.percent(rise - 1)
                            + " above earlier ones. Annual loss and ruin put the claims above the threshold under the present limits.");
        }
    }
}
