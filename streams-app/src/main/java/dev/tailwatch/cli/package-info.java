/** The command line. */
@NullMarked
package dev.tailwatch.cli;

import org.jspecify.annotations.NullMarked;
