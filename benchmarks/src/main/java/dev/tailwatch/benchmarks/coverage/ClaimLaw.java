package dev.tailwatch.benchmarks.coverage;

import java.util.SplittableRandom;
import org.apache.commons.math3.special.Erf;

/** The laws that claims are drawn from. Nothing here uses risk-math, which is what the study judges. */
enum ClaimLaw {
    /** Tail index 1/2. */
    PARETO("Pareto") {
        @Override
        double survival(double x) {
            return x <= 1 ? 1 : 1 / (x * x);
        }

        @Override
        double exceededWith(double p) {
            return 1 / Math.sqrt(p);
        }
    },

    /** Tail index 0.4. */
    BURR("Burr") {
        @Override
        double survival(double x) {
            return Math.pow(1 + x * x, -1.25);
        }

        @Override
        double exceededWith(double p) {
            return Math.sqrt(Math.pow(p, -0.8) - 1);
        }
    },

    /** Tail index 1/2. */
    FRECHET("Fréchet") {
        @Override
        double survival(double x) {
            return -Math.expm1(-1 / (x * x));
        }

        @Override
        double exceededWith(double p) {
            return 1 / Math.sqrt(-Math.log1p(-p));
        }
    },

    /** The exponential of a standard normal variable. */
    LOGNORMAL("Lognormal") {
        @Override
        double survival(double x) {
            return x <= 0 ? 1 : Erf.erfc(Math.log(x) / Math.sqrt(2)) / 2;
        }

        @Override
        double exceededWith(double p) {
            return Math.exp(Math.sqrt(2) * Erf.erfcInv(2 * p));
        }
    },

    /** That lognormal law for nine claims in ten, then a generalized Pareto tail of shape 0.4 and scale 2. */
    SPLICED("Spliced") {
        @Override
        double survival(double x) {
            return x <= JOIN ? LOGNORMAL.survival(x) : 0.1 * Math.pow(1 + 0.2 * (x - JOIN), -2.5);
        }

        @Override
        double exceededWith(double p) {
            return p >= 0.1 ? LOGNORMAL.exceededWith(p) : JOIN + 5 * (Math.pow(10 * p, -0.4) - 1);
        }
    };

    private static final int CELLS = 200_000;
    private static final double JOIN = LOGNORMAL.exceededWith(0.1);

    private final String title;

    ClaimLaw(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    abstract double survival(double x);

    abstract double exceededWith(double p);

    double draw(SplittableRandom random) {
        return exceededWith(random.nextDouble(1e-15, 1 - 1e-15));
    }

    /** E max(X − retention, 0), by the midpoint rule in the logarithm of the excess. */
    double stopLoss(double retention) {
        double sum = 0;
        double step = 60.0 / CELLS;
        for (int j = 0; j < CELLS; j++) {
            double excess = Math.exp(-25 + (j + 0.5) * step);
            sum += survival(retention + excess) * excess * step;
        }
        return sum;
    }
}
