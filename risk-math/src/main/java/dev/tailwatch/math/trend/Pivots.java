package dev.tailwatch.math.trend;

import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/**
 * Fits to seeded series of unit Fréchet losses with no trend. On the log scale the model is one of location and scale,
 * so their errors have the law of the errors of any fit of that length, and the intervals are exact but for sampling.
 */
final class Pivots {

    private static final long SEED = 2005;
    private static final int USUAL_SAMPLES = 2_000;
    private static final int FAR_TAIL_SAMPLES = 20_000;
    private static final int MOST_CACHED_FITS = 250_000;

    private record Key(int years, int samples) {}

    /** Least recently used first. */
    private static final Map<Key, List<LogLine>> CACHE = new LinkedHashMap<>(16, 0.75f, true);

    private Pivots() {}

    /** Percentiles of a figure over the fits; an end beyond their reach is infinite. */
    static Estimate interval(double value, int years, Confidence confidence, ToDoubleFunction<LogLine> figure) {
        double tail = confidence.tailProbability();
        int samples = confidence.level() <= 0.99 ? USUAL_SAMPLES : FAR_TAIL_SAMPLES;
        if (tail * (samples + 1) < 1) {
            return new Estimate(value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        List<LogLine> fits = fits(new Key(years, samples));
        double[] figures = new double[samples];
        Arrays.setAll(figures, i -> figure.applyAsDouble(fits.get(i)));
        Percentile percentile = new Percentile();
        percentile.setData(figures);
        return new Estimate(
                value,
                Math.min(value, percentile.evaluate(100 * tail)),
                Math.max(value, percentile.evaluate(100 * (1 - tail))));
    }

    private static synchronized List<LogLine> fits(Key key) {
        List<LogLine> fits = CACHE.computeIfAbsent(key, Pivots::simulate);
        while (CACHE.values().stream().mapToInt(List::size).sum() > MOST_CACHED_FITS) {
            CACHE.remove(CACHE.keySet().iterator().next());
        }
        return fits;
    }

    private static List<LogLine> simulate(Key key) {
        SplittableRandom random = new SplittableRandom(SEED);
        double[] logs = new double[key.years()];
        return Stream.generate(() -> {
                    Arrays.setAll(logs, i -> -Math.log(-Math.log(random.nextDouble(Double.MIN_NORMAL, 1))));
                    return LogLine.maximumLikelihood(logs, true, LogLine.Noise.GUMBEL);
                })
                .limit(key.samples())
                .toList();
    }
}
