/**
 * The chance that an insurer's surplus turns negative, within a horizon or ever, in the Cramér–Lundberg model.
 *
 * <p>{@link dev.tailwatch.math.ruin.SurplusProcess} answers for a known claim law, and {@link
 * dev.tailwatch.math.ruin.RuinEstimates} adds intervals for a fitted one.
 */
@NullMarked
package dev.tailwatch.math.ruin;

import org.jspecify.annotations.NullMarked;
