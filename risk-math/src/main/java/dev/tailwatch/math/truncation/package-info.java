/** The true tail of claims that are recorded only when they stay below a bound. */
@NullMarked
package dev.tailwatch.math.truncation;

import org.jspecify.annotations.NullMarked;
