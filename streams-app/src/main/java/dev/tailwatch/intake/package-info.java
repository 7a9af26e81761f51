/** From the bytes on the claims topic to a checked update, or to a reject with its cause. */
@NullMarked
package dev.tailwatch.intake;

import org.jspecify.annotations.NullMarked;
