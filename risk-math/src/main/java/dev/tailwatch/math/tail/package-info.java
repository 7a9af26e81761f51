/**
 * Peaks over a threshold: choose a {@link dev.tailwatch.math.tail.Tail}, fit it, and read any figure with its
 * profile-likelihood interval.
 */
@NullMarked
package dev.tailwatch.math.tail;

import org.jspecify.annotations.NullMarked;
