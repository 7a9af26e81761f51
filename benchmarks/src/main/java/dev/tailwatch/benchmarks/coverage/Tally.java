package dev.tailwatch.benchmarks.coverage;

import dev.tailwatch.assessment.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The intervals of one measure over many samples. A sample without an interval counts as a miss. */
final class Tally {
    private final double truth;
    private final List<Double> widths = new ArrayList<>();
    private int covered;

    Tally(double truth) {
        this.truth = truth;
    }

    void add(Measure measure) {
        Double lower = measure.lower();
        if (lower == null) {
            widths.add(Double.POSITIVE_INFINITY);
            return;
        }
        double upper = Objects.requireNonNullElse(measure.upper(), Double.POSITIVE_INFINITY);
        covered += lower <= truth && truth <= upper ? 1 : 0;
        widths.add((upper - lower) / truth);
    }

    double truth() {
        return truth;
    }

    double percentCovered() {
        return 100.0 * covered / widths.size();
    }

    /** As a multiple of the truth. */
    double medianWidth() {
        return widths.stream().sorted().toList().get(widths.size() / 2);
    }
}
