/** Speed and memory, each beside a yardstick measured in the same run. */
@NullMarked
package dev.tailwatch.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
