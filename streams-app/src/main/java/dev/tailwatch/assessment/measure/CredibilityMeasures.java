package dev.tailwatch.assessment.measure;

import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.Experience.YearOfExperience;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.MeasureGroup;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.credibility.BuhlmannStraub;
import dev.tailwatch.math.credibility.RiskClass;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.ClaimWindow;
import java.util.Collection;
import java.util.function.BiConsumer;

/** This portfolio's yearly loss ratio, weighed against those of all portfolios that have volumes. */
final class CredibilityMeasures implements MeasureGroup {
    private final ClaimWindow window;
    private final PortfolioSettings settings;
    private final Collection<Experience> peers;
    private final Fits fits;
    private final Memo<RiskClass> own = new Memo<>(this::ownClass);
    private final Memo<BuhlmannStraub> model = new Memo<>(this::fit);

    CredibilityMeasures(ClaimWindow window, PortfolioSettings settings, Collection<Experience> peers, Fits fits) {
        this.window = window;
        this.settings = settings;
        this.peers = peers;
        this.fits = fits;
    }

    @Override
    public void offer(BiConsumer<String, Recipe> measures) {
        measures.accept("credibility", this::credibility);
        measures.accept("credible_loss_ratio", this::credibleLossRatio);
    }

    private Measure credibility(Confidence confidence) {
        Measure weight = Measure.of(model.get().credibility(own.get(), confidence));
        return model.get().betweenVariance() == 0
                ? weight.because(
                        "the portfolios' loss ratios differ no more than their own years do, so each is given the pooled ratio")
                : weight;
    }

    private Measure credibleLossRatio(Confidence confidence) {
        Estimate ratio = model.get().credibleRatio(own.get(), confidence);
        Measure measure = Measure.of(new Estimate(ratio.value(), Math.max(0, ratio.lower()), ratio.upper()));
        Double shape =
                Measure.orReason(() -> fits.shape(Confidence.NINETY_FIVE)).value();
        return shape != null && shape >= 0.5
                ? measure.because(
                        "assumes a finite variance, which a shape of 0.5 or more denies; cap the claims before relying on it")
                : measure;
    }

    private RiskClass ownClass() {
        if (settings.volumes().isEmpty()) {
            throw new UndefinedException("volumes is not set");
        }
        return peers.stream()
                .filter(peer -> peer.portfolio().equals(window.portfolio()))
                .findFirst()
                .map(CredibilityMeasures::riskClass)
                .orElseThrow(() -> new UndefinedException("no complete year of claims has an entry in volumes"));
    }

    private BuhlmannStraub fit() {
        own.get();
        if (peers.size() < 2) {
            throw new UndefinedException("credibility needs a second portfolio with volumes for a complete year");
        }
        return BuhlmannStraub.of(
                peers.stream().map(CredibilityMeasures::riskClass).toList());
    }

    private static RiskClass riskClass(Experience experience) {
        return RiskClass.of(
                experience.years().stream()
                        .mapToDouble(year -> year.total() / year.volume())
                        .toArray(),
                experience.years().stream()
                        .mapToDouble(YearOfExperience::volume)
                        .toArray());
    }
}
