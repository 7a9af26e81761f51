package dev.tailwatch.math.cluster;

/** The sums over gaps T that the intervals estimator needs: their count, Σ(T − 1) and Σ(T − 1)(T − 2). */
record GapSums(double count, double first, double second) {

    static GapSums of(long[] gaps, int from, int to) {
        double first = 0;
        double second = 0;
        for (int i = from; i < to; i++) {
            first += gaps[i] - 1.0;
            second += (gaps[i] - 1.0) * (gaps[i] - 2.0);
        }
        return new GapSums(to - from, first, second);
    }

    /** The intervals estimate before it is capped at 1. */
    double index() {
        if (second > 0) {
            return 2 * first * first / (count * second);
        }
        // Every gap is 1 or 2, so ΣT = count + first and ΣT² = count + 3·first.
        return 2 * (count + first) * (count + first) / (count * (count + 3 * first));
    }
}
