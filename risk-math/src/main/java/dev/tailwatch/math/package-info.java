/** What every method shares: an estimate with its interval, a confidence level, and the reason a figure is undefined. */
@NullMarked
package dev.tailwatch.math;

import org.jspecify.annotations.NullMarked;
