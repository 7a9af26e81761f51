/** The generalised extreme value law for the largest claim of a month or year: return levels and records. */
@NullMarked
package dev.tailwatch.math.maxima;

import org.jspecify.annotations.NullMarked;
