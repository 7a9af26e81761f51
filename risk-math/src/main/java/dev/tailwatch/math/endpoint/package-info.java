/** Claims with a ceiling: how crowded the top is, and where the ceiling lies (Hashorva and Hüsler). */
@NullMarked
package dev.tailwatch.math.endpoint;

import org.jspecify.annotations.NullMarked;
