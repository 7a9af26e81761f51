/** Seeded claim feeds whose true figures are known. */
@NullMarked
package dev.tailwatch.simulate;

import org.jspecify.annotations.NullMarked;
