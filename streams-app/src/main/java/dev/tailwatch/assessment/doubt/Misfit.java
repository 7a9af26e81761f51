package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.claim.Text;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.tail.QqBand;
import dev.tailwatch.settings.DoubtCode;
import java.util.Optional;
import java.util.function.Consumer;

/** A tail fit that its own claims, or Hill's estimate, contradict by enough to matter. */
record Misfit(Fits fits) implements Check {
    /** Well above the test's 5% level, which would put a doubt on one sound book in twenty. */
    private static final double STATISTIC = 3.5;

    private static final double LEAST_ERROR = 0.1;
    private static final double FAR_APART = 2;
    private static final Confidence SURE = new Confidence(0.99);
    private static final double TAIL_PROBABILITY = 0.005;
    private static final String CURE =
            "Look at the QQ and shape plots, and set tail.threshold where the shape settles. If only rounding is to blame, set accept_doubts: [misfit].";

    @Override
    public void look(Consumer<Finding> found) {
        new Memo<>(fits::band)
                .ifDefined()
                .flatMap(band -> rejected(band))
                .or(() -> apart())
                .ifPresent(found);
    }

    private Optional<Finding> rejected(QqBand band) {
        if (band.statistic() < STATISTIC * Math.sqrt(fits.widening())) {
            return Optional.empty();
        }
        int worst = -1;
        double error = Math.log1p(LEAST_ERROR);
        for (int rank = 0; rank < fits.tail().size(); rank++) {
            Estimate expected = band.expected(rank);
            double off = Math.abs(Math.log(fits.tail().amount(rank) / expected.value()));
            if (!expected.covers(fits.tail().amount(rank)) && off > error) {
                worst = rank;
                error = off;
            }
        }
        return worst < 0
                ? Optional.empty()
                : Optional.of(new Finding(
                        DoubtCode.MISFIT,
                        "",
                        "The tail fit is rejected (statistic " + Figures.number(band.statistic())
                                + "): it puts the claim of rank " + (worst + 1) + " at "
                                + Figures.money(band.expected(worst).value()) + ", and that claim is "
                                + Figures.money(fits.tail().amount(worst)) + ".",
                        "Every figure from the fit may be as far out. " + CURE));
    }

    private Optional<Finding> apart() {
        double p = Math.min(TAIL_PROBABILITY, fits.tail().exceedanceProbability() / 10);
        double ofGpd = fits.gpd().model().quantile(p);
        double ofHill = fits.hill().model().quantile(p);
        if (Math.max(ofGpd, ofHill) < FAR_APART * Math.min(ofGpd, ofHill)) {
            return Optional.empty();
        }
        Estimate gpd = fits.region(SURE).estimate(model -> model.quantile(p));
        Estimate hill = fits.hillRegion(SURE).estimate(model -> model.quantile(p));
        return gpd.upper() >= hill.lower() && hill.upper() >= gpd.lower()
                ? Optional.empty()
                : Optional.of(new Finding(
                        DoubtCode.MISFIT,
                        "",
                        "The two tail fits are far apart: one claim in " + Text.count(Math.round(1 / p)) + " exceeds "
                                + Figures.money(ofGpd) + " by the fit in use, and " + Figures.money(ofHill)
                                + " by Hill's.",
                        "Their intervals do not meet, so at least one is wrong. " + CURE));
    }
}
