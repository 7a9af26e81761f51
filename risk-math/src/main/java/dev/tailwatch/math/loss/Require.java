package dev.tailwatch.math.loss;

/** Argument checks that quote the bad number. */
final class Require {

    private Require() {}

    static double positive(String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(what + " is positive and finite, not " + value);
        }
        return value;
    }

    static double nonNegative(String what, double value) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(what + " is finite and zero or more, not " + value);
        }
        return value;
    }

    /** Returns the probability left above a level. */
    static double tailOf(double level) {
        if (!(level > 0 && level < 1)) {
            throw new IllegalArgumentException("A level lies between 0 and 1, such as 0.995, not " + level);
        }
        return 1 - level;
    }
}
