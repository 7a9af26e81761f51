/** From a window of claims to the figures that users read. The monitor and {@code analyze} share all of it. */
@NullMarked
package dev.tailwatch.assessment;

import org.jspecify.annotations.NullMarked;
