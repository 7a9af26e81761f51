/** Whether two lines of business have their large losses together. */
@NullMarked
package dev.tailwatch.math.dependence;

import org.jspecify.annotations.NullMarked;
