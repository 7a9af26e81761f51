package dev.tailwatch.math.ruin;

import dev.tailwatch.math.loss.Severity;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Claim laws of the peers' cases, written as a user of the library would write their own. */
final class PeerLaws {

    private PeerLaws() {}

    /** A law given by its partial moments E[X^order; X > amount]. */
    private interface ByPartialMoments extends Severity {

        double above(int order, double amount);

        @Override
        default double survival(double amount) {
            return above(0, amount);
        }

        @Override
        default double layerMean(double from, double to) {
            return excess(1, from) - excess(1, to);
        }

        @Override
        default double layerSecondMoment(double from, double to) {
            return excess(2, from) - excess(2, to) - (Double.isInfinite(to) ? 0 : 2 * (to - from) * excess(1, to));
        }

        private double excess(int order, double x) {
            if (Double.isInfinite(x)) {
                return 0;
            }
            return order == 1 ? above(1, x) - x * above(0, x) : above(2, x) - 2 * x * above(1, x) + x * x * above(0, x);
        }
    }

    record Erlang(int shape, double rate) implements ByPartialMoments {

        @Override
        public double above(int order, double amount) {
            double moment = Gamma.gamma(shape + order) / Gamma.gamma(shape) / Math.pow(rate, order);
            return moment * Gamma.regularizedGammaQ(shape + order, rate * amount);
        }

        /** Over all amounts only, which is what Lundberg's equation asks for. */
        @Override
        public double exponentialIntegral(double exponent, double from, double to) {
            return exponent < rate ? (Math.pow(1 - exponent / rate, -shape) - 1) / exponent : Double.POSITIVE_INFINITY;
        }
    }

    record Lognormal(double meanlog, double sdlog) implements ByPartialMoments {

        @Override
        public double above(int order, double amount) {
            double score = (Math.log(amount) - meanlog) / sdlog - order * sdlog;
            return Math.exp(order * meanlog + order * order * sdlog * sdlog / 2) * Erf.erfc(score / Math.sqrt(2)) / 2;
        }

        @Override
        public double exponentialIntegral(double exponent, double from, double to) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
