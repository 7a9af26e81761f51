/** How often the product's intervals hold a truth that is known without it. */
@NullMarked
package dev.tailwatch.benchmarks.coverage;

import org.jspecify.annotations.NullMarked;
