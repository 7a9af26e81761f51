/** How often the rules cry wolf, and how soon they notice a real change, on portfolios whose truth is known. */
@NullMarked
package dev.tailwatch.benchmarks.alerts;

import org.jspecify.annotations.NullMarked;
