package dev.tailwatch.math.tail;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.Reference;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Results on real claims against those of R's packages, each under the peer's own conventions. */
class PeersTest {

    private static GpdFit fit(Reference peer) {
        return GpdFit.of(Tail.above(peer.data(), peer.parameter("threshold")));
    }

    @TestFactory
    Stream<DynamicTest> gpdFitsReachTheMaximum() {
        return Reference.cases("gpd.json", "gpd-", peer -> {
            GpdFit fit = fit(peer);
            peer.expect("n", (double) fit.tail().sampleSize());
            peer.expect("exceedances", fit.tail().size());
            peer.expect("shape", fit.model().shape());
            peer.expect("scale", fit.model().scale());
            peer.expect("se_shape", fit.shapeStandardError());
            peer.expect("se_scale", fit.scaleStandardError());
            peer.expect("nll", -fit.logLikelihood());
        });
    }

    @TestFactory
    Stream<DynamicTest> valueAtRiskAndShortfallAgree() {
        return Reference.cases("gpd.json", "var-es-", peer -> {
            TailModel fitted = fit(peer).model();
            TailModel model = peer.json().get("parameters").has("shape")
                    ? new TailModel(
                            fitted.threshold(),
                            fitted.exceedanceProbability(),
                            peer.parameter("shape"),
                            peer.parameter("scale"))
                    : fitted;
            double[] levels = peer.parameters("levels");
            peer.expect(
                    "var",
                    Arrays.stream(levels)
                            .map(level -> model.quantile(1 - level))
                            .toArray());
            peer.expect(
                    "es",
                    Arrays.stream(levels)
                            .map(level -> model.shortfall(1 - level))
                            .toArray());
        });
    }

    @TestFactory
    Stream<DynamicTest> shapeIntervalsAgree() {
        return Reference.cases("gpd.json", "profile-shape-", peer -> {
            Estimate shape = fit(peer).region(Confidence.NINETY_FIVE).estimate(TailModel::shape);
            peer.expect("lower", shape.lower());
            peer.expect("upper", shape.upper());
        });
    }

    @TestFactory
    Stream<DynamicTest> valueAtRiskIntervalsAgreeWhenTheRateIsTakenAsKnown() {
        return Reference.cases("gpd.json", "profile-var-", peer -> {
            Estimate quantile = fit(peer)
                    .region(Confidence.NINETY_FIVE)
                    .withKnownExceedanceProbability()
                    .estimate(model -> model.quantile(1 - peer.parameter("level")));
            peer.expect("var", quantile.value());
            peer.expect("lower", quantile.lower());
            peer.expect("upper", quantile.upper());
        });
    }

    /** The peer keeps claims tied with the threshold, as the plot does, and gives the tail the mass (k+1)/(n+1). */
    @TestFactory
    Stream<DynamicTest> hillAndWeissmanAgreeUnderThePeersTailMass() {
        return Reference.cases("tail_index.json", "hill-", peer -> {
            int n = peer.data().length;
            TailModel model = pareto(peer, (peer.parameter("k") + 1) / (n + 1));
            peer.expect("n", n);
            peer.expect("threshold", model.threshold());
            peer.expect("hill", model.shape());
            expectQuantiles(peer, model);
        });
    }

    @TestFactory
    Stream<DynamicTest> weissmanAgreesUnderTheTailMassUsedHere() {
        return Reference.cases("tail_index.json", "weissman-kn-", peer -> {
            int k = (int) peer.parameter("k");
            Tail tail = Tail.largest(peer.data(), k);
            boolean tied = tail.size() < k;
            expectQuantiles(
                    peer,
                    tied
                            ? pareto(peer, (double) k / tail.sampleSize())
                            : Hill.of(tail).model());
        });
    }

    @TestFactory
    Stream<DynamicTest> hillAllowsForCappedClaims() {
        return Reference.cases("tail_index.json", "censored-hill-", peer -> {
            double[] paid = peer.data();
            boolean[] capped = new boolean[paid.length];
            for (int i = 0; i < paid.length; i++) {
                double limit = new double[] {10, 25, 50, 1000}[i % 4];
                capped[i] = paid[i] > limit;
                paid[i] = Math.min(paid[i], limit);
            }
            int k = (int) peer.parameter("k");
            ThresholdPlots plots = ThresholdPlots.of(Tail.above(paid, capped, 0));
            Tail tail = Tail.above(paid, capped, plots.threshold(k));
            peer.expect("threshold", tail.threshold());
            peer.expect("censored_in_top_k", tail.size() - tail.uncapped());
            peer.expect("censored_hill", plots.hill(k, Confidence.NINETY_FIVE).value());
            // The peer counts claims tied with the threshold; the fit leaves them out.
            int tied = k - tail.size();
            peer.expect("censored_hill", Hill.of(tail).index() * tail.uncapped() / (tail.uncapped() + tied));
            peer.expect(
                    "hill_ignoring_censoring", Hill.of(Tail.largest(paid, k)).index() * tail.size() / k);
        });
    }

    @TestFactory
    Stream<DynamicTest> layerPremiumsAgree() {
        return Reference.cases("xl_premium.json", "xl-", peer -> {
            double u = peer.parameter("threshold");
            boolean pareto = peer.json().get("parameters").has("hill");
            double shape = peer.parameter(pareto ? "hill" : "shape");
            double scale = pareto ? shape * u : peer.parameter("scale");
            double from = peer.parameter("retention");
            double to = peer.json().at("/parameters/limit").isNull()
                    ? Double.POSITIVE_INFINITY
                    : from + peer.parameter("limit");
            double mass = (peer.parameter("k") + 1) / (peer.data().length + 1);
            peer.expect("premium", new TailModel(u, mass, shape, scale).survivalIntegral(from, to));
            peer.expect("premium_given_exceedance", new TailModel(u, 1, shape, scale).survivalIntegral(from, to));
        });
    }

    private static TailModel pareto(Reference peer, double mass) {
        int k = (int) peer.parameter("k");
        ThresholdPlots plots = ThresholdPlots.of(Tail.above(peer.data(), 0));
        double index = plots.hill(k, Confidence.NINETY_FIVE).value();
        return new TailModel(plots.threshold(k), mass, index, index * plots.threshold(k));
    }

    private static void expectQuantiles(Reference peer, TailModel model) {
        peer.expect(
                "weissman_quantile",
                Arrays.stream(peer.parameters("tail_probabilities"))
                        .map(model::quantile)
                        .toArray());
    }
}
