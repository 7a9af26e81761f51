package dev.tailwatch.assessment.plot;

import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Memo;
import dev.tailwatch.assessment.model.ComponentPair;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.Estimate;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.math.dependence.RankedPairs;
import dev.tailwatch.math.dependence.TailDependence;
import dev.tailwatch.math.tail.GpdFit;
import dev.tailwatch.math.tail.Tail;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The dependence of the pairs of components that have enough claims: the most dependent, if there is no room for all. */
public record DependencePlot(List<Pair> pairs) {
    private static final int MOST_POINTS = 500;
    private static final int POINTS_AMONG_MANY_PAIRS = 100;
    private static final int FEW_PAIRS = 6;
    private static final int ROOM = 490_000;
    private static final int BYTES_OF_A_POINT = 130;
    private static final int BYTES_OF_A_LEVEL = 900;

    /** Its curve, and the longest names. */
    private static final int BYTES_OF_A_PAIR = 8_400;

    private static final int CURVE_POINTS = 40;
    private static final int LEAST_M = 10;

    /**
     * One pair.
     *
     * @param m the size of the joint tail that the measures use
     * @param points the claims that are most extreme in either component
     */
    record Pair(
            String first,
            String second,
            int claims,
            int m,
            double kendallTau,
            double spearmanRho,
            List<Eta> eta,
            List<Point> points,
            List<Joint> joint) {}

    record Eta(int m, double value, double lower, double upper, double chi) {}

    /** A claim's two amounts, and each one's return period in claims. */
    record Point(double first, double second, double firstPeriod, double secondPeriod) {}

    /** The chance that one claim exceeds both components' quantiles at a level, by each method. */
    record Joint(
            double level,
            Measure firstAmount,
            Measure secondAmount,
            Measure probability,
            Measure spectral,
            double ifIndependent) {}

    public static DependencePlot of(List<ComponentPair> all, List<Double> levels) {
        List<ComponentPair> plottable = plottable(all);
        if (plottable.isEmpty()) {
            throw new UndefinedException(
                    String.valueOf(all.get(all.size() - 1).eta().reason()));
        }
        Set<ComponentPair> chosen = plottable.stream()
                .sorted(Comparator.comparing((ComponentPair pair) -> pair.eta().value())
                        .reversed())
                .limit(mostPairs(plottable.size(), levels))
                .collect(Collectors.toSet());
        return new DependencePlot(plottable.stream()
                .filter(chosen::contains)
                .map(pair -> pair(pair, levels, mostPoints(plottable.size())))
                .toList());
    }

    public static List<ComponentPair> plottable(List<ComponentPair> all) {
        return all.stream().filter(pair -> pair.eta().value() != null).toList();
    }

    /** How many the plot has room for, when so many pairs are plottable. */
    public static int mostPairs(int plottable, List<Double> levels) {
        return ROOM / (BYTES_OF_A_PAIR + BYTES_OF_A_POINT * mostPoints(plottable) + BYTES_OF_A_LEVEL * levels.size());
    }

    private static int mostPoints(int plottable) {
        return plottable <= FEW_PAIRS ? MOST_POINTS : POINTS_AMONG_MANY_PAIRS;
    }

    private static Pair pair(ComponentPair pair, List<Double> levels, int mostPoints) {
        RankedPairs ranks = pair.ranks();
        TailDependence tail = pair.tail();
        double[] first = pair.amounts(pair.first());
        double[] second = pair.amounts(pair.second());
        Memo<GpdFit> firstFit = new Memo<>(() -> GpdFit.of(Tail.of(first)));
        Memo<GpdFit> secondFit = new Memo<>(() -> GpdFit.of(Tail.of(second)));
        List<Joint> joint = new ArrayList<>();
        for (double level : levels) {
            double each = (100 - level) / 100;
            joint.add(new Joint(
                    level,
                    orReason(() -> quantile(firstFit.get(), each)),
                    orReason(() -> quantile(secondFit.get(), each)),
                    orReason(() -> tail.jointExceedance(each, each, Confidence.NINETY_FIVE)),
                    orReason(() -> tail.spectralJointExceedance(each, each, Confidence.NINETY_FIVE)),
                    each * each));
        }
        return new Pair(
                pair.first(),
                pair.second(),
                ranks.size(),
                tail.size(),
                ranks.kendallTau(),
                ranks.spearmanRho(),
                curve(ranks),
                points(ranks, first, second, mostPoints),
                joint);
    }

    private static Estimate quantile(GpdFit fit, double probability) {
        if (probability >= fit.model().exceedanceProbability()) {
            throw new UndefinedException("the level lies below the component's tail");
        }
        return fit.region(Confidence.NINETY_FIVE).estimate(model -> model.quantile(probability));
    }

    private static List<Eta> curve(RankedPairs ranks) {
        List<Eta> curve = new ArrayList<>();
        double span = ranks.size() / 4.0 / LEAST_M;
        IntStream.range(0, CURVE_POINTS)
                .map(i -> (int) Math.round(LEAST_M * Math.pow(span, i / (CURVE_POINTS - 1.0))))
                .distinct()
                .forEach(m -> {
                    try {
                        TailDependence tail = ranks.tail(m);
                        Estimate eta = tail.eta(Confidence.NINETY_FIVE);
                        curve.add(new Eta(m, eta.value(), eta.lower(), eta.upper(), tail.chi()));
                    } catch (UndefinedException allTied) {
                        // The curve starts where the ties end.
                    }
                });
        return curve;
    }

    private static List<Point> points(RankedPairs ranks, double[] first, double[] second, int most) {
        return IntStream.range(0, ranks.size())
                .mapToObj(i -> new Point(first[i], second[i], ranks.first(i), ranks.second(i)))
                .sorted(Comparator.comparingDouble(
                                (Point point) -> -Math.max(point.firstPeriod(), point.secondPeriod()))
                        .thenComparingDouble(Point::first)
                        .thenComparingDouble(Point::second))
                .limit(most)
                .toList();
    }

    private static Measure orReason(Supplier<Estimate> figure) {
        return Measure.orReason(() -> Measure.of(figure.get()));
    }
}
