/** Files that last no longer than their process. */
@NullMarked
package dev.tailwatch.wire.disk;

import org.jspecify.annotations.NullMarked;
