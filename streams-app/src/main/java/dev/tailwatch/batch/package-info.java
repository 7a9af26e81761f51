/** The same ledger, windows and assessment as the monitor's, in memory, for files. */
@NullMarked
package dev.tailwatch.batch;

import org.jspecify.annotations.NullMarked;
