/** Rules that choose how many of the largest claims make up the tail. */
@NullMarked
package dev.tailwatch.math.threshold;

import org.jspecify.annotations.NullMarked;
