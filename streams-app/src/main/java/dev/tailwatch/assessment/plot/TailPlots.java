package dev.tailwatch.assessment.plot;

import static dev.tailwatch.math.Confidence.NINETY_FIVE;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.model.Fits;
import dev.tailwatch.assessment.model.TailChoice;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.cluster.ExtremalIndex;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.QqBand;
import dev.tailwatch.math.tail.Tail;
import dev.tailwatch.math.tail.TailModel;
import dev.tailwatch.math.tail.ThresholdPlots;
import dev.tailwatch.window.Loss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The data of the plots that show whether the threshold is well chosen and the fit sound. */
public final class TailPlots {
    private static final int POINTS = 200;
    private static final int REFITTED_POINTS = 30;
    private static final int FEWEST_CLAIMS = 5;

    /** How far the plots look past the chosen tail: to twice its size, and at least this many claims. */
    private static final int REACH = 2000;

    /** An estimate against the size of the tail; {@code k} and {@code threshold} are those in use. */
    public record Curve(long k, @Nullable Double threshold, List<Point> points) {}

    /** The estimate from the k largest claims. {@code logRatio} is ln k / ln n, which stretches the far tail. */
    record Point(int k, double logRatio, double threshold, double value, double lower, double upper) {}

    public record Qq(double statistic, double criticalValue, boolean rejected, List<QqPoint> points) {}

    /** The claim of one rank, 1 being the largest, beside the fit's amount for it and the band round that. */
    record QqPoint(
            int rank,
            double observed,
            double expected,
            double lower,
            @Nullable Double upper) {}

    private final Fits fits;
    private final Memo<List<Loss>> top;
    private final Memo<Tail> widest;
    private final Memo<ThresholdPlots> sums;

    public TailPlots(Fits fits) {
        this.fits = fits;

        top = new Memo<>(() -> fits.losses()
                .largest(Math.min(
                                TailChoice.MOST_CLAIMS,
                                Math.max(REACH, 2 * fits.claims().size()))
                        + 1));
        widest = new Memo<>(this::widestTail);
        sums = new Memo<>(() -> ThresholdPlots.of(widest.get()));
    }

    public Curve hill() {
        return curve(FEWEST_CLAIMS, POINTS, k -> sums.get().hill(k, NINETY_FIVE));
    }

    public Curve meanExcess() {
        return curve(FEWEST_CLAIMS, POINTS, k -> sums.get().meanExcess(k, NINETY_FIVE));
    }

    public Curve shape() {
        return curve(
                GpdFit.MINIMUM_CLAIMS,
                REFITTED_POINTS,
                k -> GpdFit.of(widest.get().raisedTo(sums.get().threshold(k)))
                        .region(NINETY_FIVE, fits.widening())
                        .estimate(TailModel::shape));
    }

    public Curve extremalIndex() {
        long[] positions = fits.positionsOf(top.get());
        return curve(
                ExtremalIndex.MINIMUM_EXCEEDANCES,
                REFITTED_POINTS,
                k -> ExtremalIndex.of(fits.exceedancesAt(Arrays.copyOf(positions, k)))
                        .intervals(NINETY_FIVE));
    }

    public Qq qq(QqBand band) {
        List<QqPoint> points = new ArrayList<>();
        for (int rank : spread(1, fits.tail().size(), POINTS)) {
            Estimate expected = band.expected(rank - 1);
            points.add(new QqPoint(
                    rank,
                    fits.tail().amount(rank - 1),
                    expected.value(),
                    expected.lower(),
                    Measure.of(expected).upper()));
        }
        return new Qq(band.statistic(), band.criticalValue(), band.rejected(), points);
    }

    private Tail widestTail() {
        if (top.get().isEmpty()) {
            throw new UndefinedException("there are no claims in the window");
        }
        return fits.tailOf(top.get(), top.get().get(top.get().size() - 1).amount());
    }

    private Curve curve(int fewest, int count, IntFunction<Estimate> estimate) {
        Tail tail = widest.get();
        SortedSet<Integer> sizes = new TreeSet<>();
        for (int k : spread(fewest, tail.size(), count - 1)) {
            // As in the fit, claims tied with the threshold are left out.
            int above = k;
            while (above > 0 && tail.amount(above - 1) == sums.get().threshold(k)) {
                above--;
            }
            sizes.add(above);
        }
        sizes.add(Math.min(tail.size(), fits.claims().size()));
        String reason = "the plot needs more than " + fewest + " claims of different amounts";
        List<Point> points = new ArrayList<>();
        for (int k : sizes.tailSet(fewest)) {
            try {
                Estimate at = estimate.apply(k);
                double logRatio = Math.log(k) / Math.log((double) fits.losses().claims());
                points.add(new Point(k, logRatio, sums.get().threshold(k), at.value(), at.lower(), at.upper()));
            } catch (UndefinedException e) {
                reason = e.reason();
            }
        }
        if (points.isEmpty()) {
            throw new UndefinedException(reason);
        }
        return new Curve(fits.exceedances(), fits.threshold(), points);
    }

    /** At most {@code count} whole numbers from one to another: consecutive at first, then evenly spaced in logs. */
    private static List<Integer> spread(int from, int to, int count) {
        List<Integer> values = new ArrayList<>();
        for (int value = from; value <= to && values.size() < count; ) {
            values.add(value);
            int left = Math.max(1, count - values.size());
            value = Math.max(value + 1, (int) Math.round(value * Math.pow((double) to / value, 1.0 / left)));
        }
        return values;
    }
}
