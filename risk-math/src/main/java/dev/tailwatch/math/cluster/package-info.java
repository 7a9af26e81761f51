/** Whether large claims come in clusters, and what that does to intervals and return levels. */
@NullMarked
package dev.tailwatch.math.cluster;

import org.jspecify.annotations.NullMarked;
