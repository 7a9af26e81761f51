/** The claim, as every stage sees it once it has been read and checked. */
@NullMarked
package dev.tailwatch.claim;

import org.jspecify.annotations.NullMarked;
