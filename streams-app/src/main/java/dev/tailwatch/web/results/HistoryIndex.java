package dev.tailwatch.web.results;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One portfolio's history as places on the topic, thinned evenly. The first and the latest point always stay. */
public final class HistoryIndex {
    private static final int SPARKLINE_POINTS = 24;

    private long[] places = new long[4];
    private long[] times = new long[4];
    private float[] annualVars = new float[4];
    private int size;
    private boolean catchingUp;

    synchronized void add(RecordPosition place, PointSummary point, int capacity) {
        while (size >= capacity) {
            remove(mostCrowded(place.packed()));
        }
        if (size == places.length || places.length > capacity) {
            int room = Math.min(capacity, 2 * size + 1);
            places = Arrays.copyOf(places, room);
            times = Arrays.copyOf(times, room);
            annualVars = Arrays.copyOf(annualVars, room);
        }
        places[size] = place.packed();
        times[size] = point.assessedAt().toEpochMilli();
        // A half-loaded book's figure would show as a jump in the sparkline.
        annualVars[size++] = point.catchingUp() ? Float.NaN : (float) point.annualVar();
        catchingUp = point.catchingUp();
    }

    /** The point whose neighbours are closest together, and so the one least missed. */
    private int mostCrowded(long next) {
        int crowded = size - 1;
        long least = Math.abs(next - places[size - 2]);
        for (int i = 1; i < size - 1; i++) {
            long gap = Math.abs(places[i + 1] - places[i - 1]);
            if (gap < least) {
                least = gap;
                crowded = i;
            }
        }
        return crowded;
    }

    private void remove(int index) {
        size--;
        System.arraycopy(places, index + 1, places, index, size - index);
        System.arraycopy(times, index + 1, times, index, size - index);
        System.arraycopy(annualVars, index + 1, annualVars, index, size - index);
    }

    /** Forgets the oldest points once the topic has dropped them, which makes room for newer ones. */
    synchronized void dropWhile(Predicate<RecordPosition> gone) {
        while (size > 0 && gone.test(RecordPosition.unpack(places[0]))) {
            remove(0);
        }
    }

    public synchronized List<RecordPosition> after(long epochMillis) {
        return IntStream.range(0, size)
                .filter(i -> times[i] > epochMillis)
                .mapToObj(i -> RecordPosition.unpack(places[i]))
                .toList();
    }

    synchronized List<Float> sparkline() {
        int[] defined = IntStream.range(0, size)
                .filter(i -> Float.isFinite(annualVars[i]))
                .toArray();
        int count = Math.min(SPARKLINE_POINTS, defined.length);
        return IntStream.range(0, count)
                .mapToObj(i -> annualVars[defined[i * (defined.length - 1) / Math.max(1, count - 1)]])
                .toList();
    }

    synchronized boolean catchingUp() {
        return catchingUp;
    }
}
