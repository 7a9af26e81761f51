/** Keeps each portfolio's stored book up to date, and decides when to assess it again. */
@NullMarked
package dev.tailwatch.refit;

import org.jspecify.annotations.NullMarked;
