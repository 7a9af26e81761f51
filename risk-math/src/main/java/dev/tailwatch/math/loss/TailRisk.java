package dev.tailwatch.math.loss;

/**
 * The tail of a year's total loss at one level.
 *
 * @param valueAtRisk the quantile
 * @param expectedShortfall VaR + E max(S − VaR, 0)/(1 − level); infinite if the mean claim is
 * @param resolution the step of the lattice behind both figures, which is the size of their numerical error
 */
public record TailRisk(double valueAtRisk, double expectedShortfall, double resolution) {}
