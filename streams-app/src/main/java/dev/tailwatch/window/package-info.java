/** A portfolio's claims in monthly panes, and the window over them that an assessment reads. */
@NullMarked
package dev.tailwatch.window;

import org.jspecify.annotations.NullMarked;
