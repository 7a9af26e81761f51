package dev.tailwatch.math.ruin;

/**
 * What a numerical method leaves open about a probability when the model is taken as known. It is no confidence
 * interval.
 *
 * @param lower the least the probability can be
 * @param upper the most it can be
 */
public record Bounds(double lower, double upper) {}
