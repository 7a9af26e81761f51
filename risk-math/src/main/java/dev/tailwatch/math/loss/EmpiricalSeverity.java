package dev.tailwatch.math.loss;

import java.util.List;

/** A discrete law. Running sums answer any layer in logarithmic time. */
final class EmpiricalSeverity implements Severity {

    private final Atoms atoms;
    private final double[] sumBefore;
    private final double[] squaresBefore;

    EmpiricalSeverity(Atoms atoms) {
        this.atoms = atoms;
        sumBefore = new double[atoms.size() + 1];
        squaresBefore = new double[atoms.size() + 1];
        for (int i = 0; i < atoms.size(); i++) {
            double amount = Require.nonNegative("A claim", atoms.amount(i));
            sumBefore[i + 1] = sumBefore[i] + atoms.probability(i) * amount;
            squaresBefore[i + 1] = squaresBefore[i] + atoms.probability(i) * amount * amount;
        }
    }

    @Override
    public double survival(double amount) {
        return atoms.probabilityFrom(atoms.firstAbove(amount));
    }

    @Override
    public double layerMean(double from, double to) {
        int first = atoms.firstAbove(from);
        int beyond = atoms.firstAbove(to);
        double exhausting = atoms.probabilityFrom(beyond);
        double inside = sumBefore[beyond] - sumBefore[first] - from * (atoms.probabilityFrom(first) - exhausting);
        return Math.max(0, inside) + (exhausting > 0 ? exhausting * (to - from) : 0);
    }

    @Override
    public double layerSecondMoment(double from, double to) {
        int first = atoms.firstAbove(from);
        int beyond = atoms.firstAbove(to);
        double exhausting = atoms.probabilityFrom(beyond);
        double inside = squaresBefore[beyond]
                - squaresBefore[first]
                - 2 * from * (sumBefore[beyond] - sumBefore[first])
                + from * (from * (atoms.probabilityFrom(first) - exhausting));
        return Math.max(0, inside) + (exhausting > 0 ? exhausting * (to - from) * (to - from) : 0);
    }

    @Override
    public double exponentialIntegral(double exponent, double from, double to) {
        double sum = 0;
        for (int i = atoms.firstAbove(from); i < atoms.size(); i++) {
            sum += atoms.probability(i) * Math.expm1(exponent * (Math.min(atoms.amount(i), to) - from));
        }
        return sum == 0 ? 0 : sum * Math.exp(exponent * from) / exponent;
    }

    @Override
    public List<Double> breakpoints() {
        return atoms.largest().toList();
    }
}
