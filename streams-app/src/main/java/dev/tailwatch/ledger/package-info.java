/** The latest version of every claim, and the change each update makes to a portfolio. */
@NullMarked
package dev.tailwatch.ledger;

import org.jspecify.annotations.NullMarked;
