package dev.tailwatch.benchmarks.speed;

import dev.tailwatch.simulate.SimulatedFeed;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A large backlog and then a small one, with the broker at several distances from the monitor. */
public final class Distance {
    private static final long LARGE = Long.getLong("claims", 1_000_000);
    private static final long SMALL = 5_000;
    private static final int PORTFOLIOS = 100;
    private static final Duration GIVE_UP_AFTER = Duration.ofMinutes(2);

    private record Times(Figures rate, Figures large, Figures small) {}

    private Distance() {}

    /** The arguments are the round trips in milliseconds. The first is the one that the others are compared with. */
    public static void main(String[] args) throws Exception {
        Map<Integer, Times> byRoundTrip = new LinkedHashMap<>();
        (args.length == 0 ? Stream.of(0, 25, 100) : Stream.of(args).map(Integer::valueOf))
                .forEach(millis -> byRoundTrip.put(millis, new Times(new Figures(), new Figures(), new Figures())));
        for (int run = 0; run < Figures.RUNS; run++) {
            for (Map.Entry<Integer, Times> distance : byRoundTrip.entrySet()) {
                measure(distance.getKey(), distance.getValue());
            }
        }
        Figures nearest = byRoundTrip.values().iterator().next().rate;
        byRoundTrip.forEach((millis, times) -> Figures.print(
                "%3d ms: %s events/s, %s of the first; the large backlog in %s s, the small in %s s",
                millis,
                times.rate.summary("%,.0f"),
                times.rate.over(nearest).summary("%.2f"),
                times.large.summary("%.1f"),
                times.small.summary("%.1f")));
    }

    private static void measure(int millis, Times times) throws Exception {
        try (Stand stand = new Stand(Duration.ofMillis(millis))) {
            long large = stand.load("claims", Stand.tenYears(LARGE, PORTFOLIOS, 0.1));
            try (Stand.Run run = stand.new Run("claims", Subject.monitor(LARGE / PORTFOLIOS))) {
                run.await(() -> !run.consumed().isEmpty());
                double seconds = secondsToProcess(run, large);
                times.large.add(seconds);
                times.rate.add(large / seconds);
                double small = Double.POSITIVE_INFINITY;
                if (Double.isFinite(seconds)) {
                    SimulatedFeed more = new SimulatedFeed(
                            SMALL, PORTFOLIOS, Stand.LAST_DAY.minusYears(1), Stand.LAST_DAY, Stand.LAW, 0, 2);
                    small = secondsToProcess(run, large + stand.load("claims", more));
                }
                times.small.add(small);
                Figures.print(
                        "  %d ms: %,d events in %.1f s, then %,d in %.1f s", millis, large, seconds, SMALL, small);
            }
        }
    }

    /** Infinite for a monitor that has stalled. */
    private static double secondsToProcess(Stand.Run run, long events) throws Exception {
        long deadline = System.nanoTime() + GIVE_UP_AFTER.toNanos();
        double seconds = run.await(() -> run.hasProcessed(events) || System.nanoTime() > deadline);
        return run.hasProcessed(events) ? seconds : Double.POSITIVE_INFINITY;
    }
}
