package dev.tailwatch.math.threshold;

import dev.tailwatch.math.UndefinedException;
import java.util.stream.IntStream;

/** The logarithms of the largest claims relative to the very largest, which takes the unit of money out. */
final class LogClaims {

    private final double[] logs;

    private LogClaims(double[] logs) {
        this.logs = logs;
    }

    static LogClaims of(double[] largest, int count) {
        if (largest.length < count) {
            throw new IllegalArgumentException(
                    "The rule needs the " + count + " largest claims, not only " + largest.length);
        }
        double[] logs = new double[count];
        for (int i = 0; i < count; i++) {
            if (!(largest[i] > 0 && Double.isFinite(largest[i])) || (i > 0 && largest[i] > largest[i - 1])) {
                throw new IllegalArgumentException("Claims must be positive, finite and in descending order, but claim "
                        + (i + 1) + " is " + largest[i]);
            }
            logs[i] = Math.log(largest[i] / largest[0]);
        }
        if (logs[count - 1] == 0) {
            throw tied();
        }
        return new LogClaims(logs);
    }

    static UndefinedException tied() {
        return new UndefinedException("too many of the largest claims are equal to choose a threshold by rule");
    }

    /** Whole numbers, evenly spaced on a log scale. */
    static int[] logSpaced(double from, double to, int points) {
        return IntStream.range(0, points)
                .map(i -> (int) Math.round(from * Math.pow(to / from, i / (points - 1.0))))
                .distinct()
                .toArray();
    }

    int size() {
        return logs.length;
    }

    /** The largest claim has rank 1. */
    double atRank(int rank) {
        return logs[rank - 1];
    }

    /** The Hill estimate at k is element k; element 0 is unused. */
    double[] hillEstimates() {
        double[] hill = new double[logs.length];
        double sum = 0;
        for (int k = 1; k < logs.length; k++) {
            sum += logs[k - 1];
            hill[k] = sum / k - logs[k];
        }
        return hill;
    }
}
