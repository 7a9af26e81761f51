package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Chance;
import dev.tailwatch.assessment.model.CountedPeriod;
import dev.tailwatch.claim.DateRange;
import dev.tailwatch.window.ClaimWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Values of successive periods that should all estimate the same thing. */
record Series(List<Point> points) {
    /** Scatter beyond the points' own errors is believed from this level on, and then Student's law applies. */
    private static final double SCATTER_SIGNIFICANCE = 0.02;

    /** {@code weight} is one over the variance of the value. */
    record Point(DateRange dates, double value, double weight) {
        /** The square root of a Poisson rate has a variance that does not depend on the rate (Anscombe 1948). */
        static Point of(CountedPeriod count) {
            return new Point(
                    count.dates(), Math.sqrt((count.claims() + 0.375) / count.effective()), 4 * count.effective());
        }

        /** In years. */
        double time() {
            return (dates.from().toEpochDay() + dates.to().toEpochDay()) / 2.0 / ClaimWindow.DAYS_PER_YEAR;
        }
    }

    /**
     * A difference of levels, or a slope a year.
     *
     * @param z its size in standard errors, if the points had only their own errors
     * @param scatter Pearson's statistic of what it leaves unexplained
     */
    record Effect(double size, double z, double scatter, int freedom) {
        boolean isScattered() {
            return freedom > 0 && Chance.ofChiSquared(scatter, freedom) < SCATTER_SIGNIFICANCE;
        }

        /** Of an effect this far out on its own side, among periods that scatter as these do. */
        double chance() {
            return chance(false);
        }

        /** {@code knownToScatter} if other evidence says so, though these points are too few to show it. */
        double chance(boolean knownToScatter) {
            double t = Math.abs(z) / Math.sqrt(Math.max(1, scatter / Math.max(1, freedom)));
            return isScattered() || (knownToScatter && freedom > 0) ? Chance.above(t, freedom) : Chance.above(t);
        }
    }

    static Series ofCounts(List<CountedPeriod> counts) {
        return new Series(counts.stream().map(Point::of).toList());
    }

    int size() {
        return points.size();
    }

    Series part(int from, int to) {
        return new Series(points.subList(from, to));
    }

    /** How far one point lies above the others. */
    Effect apart(int index) {
        List<Point> others = new ArrayList<>(points);
        return new Series(List.of(others.remove(index))).above(new Series(others));
    }

    double weight() {
        return sum(point -> 1);
    }

    double mean() {
        return sum(Point::value) / weight();
    }

    double scatter() {
        double mean = mean();
        return sum(point -> (point.value - mean) * (point.value - mean));
    }

    /** How far this series lies above another. */
    Effect above(Series other) {
        double difference = mean() - other.mean();
        return new Effect(
                difference,
                difference / Math.sqrt(1 / weight() + 1 / other.weight()),
                scatter() + other.scatter(),
                size() + other.size() - 2);
    }

    Effect trend() {
        double middle = sum(Point::time) / weight();
        double spread = sum(point -> (point.time() - middle) * (point.time() - middle));
        double slope = sum(point -> (point.time() - middle) * point.value) / spread;
        double z = slope * Math.sqrt(spread);
        return new Effect(slope, z, Math.max(0, scatter() - z * z), size() - 2);
    }

    /** The trend's value at the last point. */
    double trendAtEnd() {
        return mean() + trend().size * (points.get(size() - 1).time() - sum(Point::time) / weight());
    }

    private double sum(ToDoubleFunction<Point> term) {
        double sum = 0;
        for (Point point : points) {
            sum += point.weight * term.applyAsDouble(point);
        }
        return sum;
    }
}
