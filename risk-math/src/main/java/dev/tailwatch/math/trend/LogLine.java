package dev.tailwatch.math.trend;

import dev.tailwatch.math.UndefinedException;

/**
 * A line through log losses: ln X(i) = intercept + slope·i + spread·noise, with i counted from 0.
 *
 * <p>Fréchet and loglogistic losses are this model with Gumbel and logistic noise. Both likelihoods are concave in
 * (intercept, slope, 1)/spread, so Newton's method with step halving finds the one maximum.
 */
record LogLine(double intercept, double slope, double spread) {

    private static final double LEAST_SPREAD = 1e-7;
    private static final int MOST_STEPS = 500;

    /** The law of the noise, as a function of w = −noise. */
    enum Noise {
        GUMBEL,
        LOGISTIC;

        /** Takes e^w beside w, since it costs more than all the rest. */
        double logDensity(double w, double exp) {
            return this == GUMBEL ? w - exp : w - 2 * Math.log1p(exp);
        }

        double score(double exp) {
            return this == GUMBEL ? 1 - exp : (1 - exp) / (1 + exp);
        }

        double curvature(double exp) {
            return this == GUMBEL ? exp : 2 * exp / ((1 + exp) * (1 + exp));
        }
    }

    double at(double i) {
        return intercept + slope * i;
    }

    /** Of the losses themselves, not of their logarithms. */
    double logLikelihood(double[] logs, Noise noise) {
        double sum = -logs.length * Math.log(spread);
        for (int i = 0; i < logs.length; i++) {
            double w = (at(i) - logs[i]) / spread;
            sum += noise.logDensity(w, Math.exp(w)) - logs[i];
        }
        return sum;
    }

    /** The spread is the root mean square of the residuals. */
    static LogLine leastSquares(double[] logs, boolean sloped) {
        int n = logs.length;
        double middle = (n - 1) / 2.0;
        double mean = 0;
        double moment = 0;
        for (int i = 0; i < n; i++) {
            mean += logs[i] / n;
            moment += (i - middle) * (logs[i] - logs[0]);
        }
        double slope = sloped ? 12 * moment / (n * (n * (double) n - 1)) : 0;
        double squares = 0;
        for (int i = 0; i < n; i++) {
            double residual = logs[i] - mean - slope * (i - middle);
            squares += residual * residual;
        }
        double spread = Math.sqrt(squares / n);
        if (!(spread > LEAST_SPREAD)) {
            throw new UndefinedException("the yearly losses follow their trend exactly, with no scatter to fit");
        }
        return new LogLine(mean - slope * middle, slope, spread);
    }

    /** Works on standardised least-squares residuals, so the start is good and no unit or trend can hurt it. */
    static LogLine maximumLikelihood(double[] logs, boolean sloped, Noise noise) {
        LogLine start = leastSquares(logs, sloped);
        int n = logs.length;
        double middle = (n - 1) / 2.0;
        double[] residuals = new double[n];
        double[] times = new double[n];
        for (int i = 0; i < n; i++) {
            residuals[i] = (logs[i] - start.at(i)) / start.spread;
            times[i] = sloped ? (i - middle) / n : 0;
        }
        Point point = new Point(noise, times, residuals, noise == Noise.GUMBEL ? -0.5772 : 0, 0, 1.28);
        for (int i = 0; point.gain > 1e-10; i++) {
            if (i == MOST_STEPS) {
                throw new UndefinedException("the fit to the yearly losses does not converge");
            }
            Point next = point.moved(1);
            for (double share = 0.5; !(next.logLikelihood >= point.logLikelihood) && share > 1e-9; share /= 2) {
                next = point.moved(share);
            }
            point = next;
        }
        double spread = start.spread / (point.a + point.stepA);
        double slope = spread * (point.b + point.stepB) / n;
        return new LogLine(
                start.intercept + spread * (point.c + point.stepC) - slope * middle, start.slope + slope, spread);
    }

    /** The likelihood of w = c + b·time − a·residual at one point, and Newton's step from there. */
    private static final class Point {
        private final Noise noise;
        private final double[] times;
        private final double[] residuals;
        private final double c;
        private final double b;
        private final double a;
        private final double logLikelihood;
        private final double stepC;
        private final double stepB;
        private final double stepA;
        private final double gain;

        Point(Noise noise, double[] times, double[] residuals, double c, double b, double a) {
            this.noise = noise;
            this.times = times;
            this.residuals = residuals;
            this.c = c;
            this.b = b;
            this.a = a;
            int n = times.length;
            double sum = n * Math.log(a);
            double scoreC = 0;
            double scoreB = 0;
            double scoreA = n / a;
            double cc = 0;
            double cb = 0;
            double ca = 0;
            double bb = times[0] == 0 ? 1 : 0; // With no slope to fit, this keeps its step at zero.
            double ba = 0;
            double aa = n / (a * a);
            for (int i = 0; i < n; i++) {
                double t = times[i];
                double r = -residuals[i];
                double w = c + b * t + a * r;
                double exp = Math.exp(w);
                double score = noise.score(exp);
                double curvature = noise.curvature(exp);
                sum += noise.logDensity(w, exp);
                scoreC += score;
                scoreB += score * t;
                scoreA += score * r;
                cc += curvature;
                cb += curvature * t;
                ca += curvature * r;
                bb += curvature * t * t;
                ba += curvature * t * r;
                aa += curvature * r * r;
            }
            // Eliminate c, then solve for b and a.
            double reducedBb = bb - cb * cb / cc;
            double reducedBa = ba - cb * ca / cc;
            double reducedAa = aa - ca * ca / cc;
            double restB = scoreB - cb * scoreC / cc;
            double restA = scoreA - ca * scoreC / cc;
            stepA = (restA - reducedBa * restB / reducedBb) / (reducedAa - reducedBa * reducedBa / reducedBb);
            stepB = (restB - reducedBa * stepA) / reducedBb;
            stepC = (scoreC - cb * stepB - ca * stepA) / cc;
            gain = (scoreC * stepC + scoreB * stepB + scoreA * stepA) / n;
            logLikelihood = sum;
        }

        Point moved(double share) {
            return new Point(noise, times, residuals, c + share * stepC, b + share * stepB, a + share * stepA);
        }
    }
}
