/** What the HTTP server costs beside the topology. */
@NullMarked
package dev.tailwatch.benchmarks.web;

import org.jspecify.annotations.NullMarked;
