package dev.tailwatch.math.loss;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Distinct amounts in rising order, each with a positive probability. */
final class Atoms {

    private final double[] amounts;
    private final double[] probabilities;
    private final double[] probabilityFrom;

    private Atoms(NavigableMap<Double, Double> weights) {
        int size = weights.size();
        amounts = new double[size];
        probabilities = new double[size];
        probabilityFrom = new double[size + 1];
        int index = size;
        for (Map.Entry<Double, Double> atom : weights.descendingMap().entrySet()) {
            index--;
            amounts[index] = atom.getKey();
            probabilities[index] = atom.getValue();
            probabilityFrom[index] = probabilityFrom[index + 1] + atom.getValue();
        }
        double total = probabilityFrom[0];
        for (int i = 0; i < size; i++) {
            probabilities[i] /= total;
            probabilityFrom[i] /= total;
        }
    }

    static Atoms equallyLikely(double[] amounts) {
        double[] weights = new double[amounts.length];
        Arrays.fill(weights, 1);
        return of(amounts, weights);
    }

    static Atoms of(double[] amounts, double[] weights) {
        if (amounts.length != weights.length) {
            throw new IllegalArgumentException(
                    "There are " + amounts.length + " amounts but " + weights.length + " weights");
        }
        TreeMap<Double, Double> merged = new TreeMap<>();
        for (int i = 0; i < amounts.length; i++) {
            if (!(amounts[i] >= 0)) {
                throw new IllegalArgumentException("An amount is zero or more, not " + amounts[i]);
            }
            if (Require.nonNegative("A weight", weights[i]) > 0) {
                merged.merge(Math.abs(amounts[i]), weights[i], Double::sum);
            }
        }
        if (merged.isEmpty()) {
            throw new IllegalArgumentException("At least one amount needs a positive weight");
        }
        return new Atoms(merged);
    }

    int size() {
        return amounts.length;
    }

    double amount(int index) {
        return amounts[index];
    }

    double probability(int index) {
        return probabilities[index];
    }

    /** The probability of this atom or a larger one; 0 past the last. */
    double probabilityFrom(int index) {
        return probabilityFrom[index];
    }

    /** The index of the first atom strictly above an amount, or the size if there is none. */
    int firstAbove(double amount) {
        if (amount >= amounts[amounts.length - 1]) {
            return amounts.length;
        }
        int found = Arrays.binarySearch(amounts, amount);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The few largest finite amounts. */
    Stream<Double> largest() {
        return Arrays.stream(amounts, Math.max(0, amounts.length - 16), amounts.length)
                .filter(Double::isFinite)
                .boxed();
    }
}
