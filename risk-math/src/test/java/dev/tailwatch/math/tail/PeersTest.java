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
}
