/** How far the loss ratio of one class of business can be trusted against that of all classes. */
@NullMarked
package dev.tailwatch.math.credibility;

import org.jspecify.annotations.NullMarked;
