package dev.tailwatch.math.tail;

/** Inverts the two deviances that have a closed form. Each takes the signed square root of the deviance. */
final class DevianceRoots {

    private static final int MAXIMUM_STEPS = 60;

    private DevianceRoots() {}

    /** The factor r on the scale at which 2k(ln r + 1/r − 1) = root². */
    static double scaleFactor(double root, int k) {
        double first = root / Math.sqrt(k);
        double x = first + first * first / 6 + first * first * first / 36;
        if (Math.abs(first) < 1e-4) {
            return Math.exp(x);
        }
        // In x = ln r the deviance is convex, so Newton's method cannot leave its side of the minimum.
        double target = first * first / 2;
        x = Math.abs(first) < 1 ? x : first > 0 ? target + 1 : -Math.log1p(2 * target - first);
        for (int i = 0; i < MAXIMUM_STEPS; i++) {
            double fall = Math.exp(-x) - 1;
            double step = (x + fall - target) / -fall;
            x -= step;
            if (Math.abs(step) < 1e-7 * Math.abs(x)) {
                break;
            }
        }
        return Math.exp(x);
    }

    /** The probability w at which the binomial deviance of k exceedances, a share ζ of the claims, is root². */
    static double probability(double root, int k, double share) {
        if (share == 1) {
            return root >= 0 ? 1 : Math.exp(-root * root / (2 * k));
        }
        double n = k / share;
        // In x, the change in the log odds, the deviance 2n(ln(1 + ζ(e^x − 1)) − ζx) is convex.
        double x = root / Math.sqrt(k * (1 - share));
        for (int i = 0; i < MAXIMUM_STEPS && Math.abs(x) > 1e-6; i++) {
            double rise = Math.expm1(Math.min(x, 700));
            double slope = share * (1 - share) * rise / (1 + share * rise);
            double step = (Math.log1p(share * rise) - share * Math.min(x, 700) - root * root / (2 * n)) / slope;
            x -= step;
            if (Math.abs(step) < 1e-7 * Math.abs(x)) {
                break;
            }
        }
        return Math.max(Double.MIN_NORMAL, share / (share + (1 - share) * Math.exp(-x)));
    }
}
