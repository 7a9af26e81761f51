/** The settings file, {@code --set} and the overrides made while running, read with the place of every value. */
@NullMarked
package dev.tailwatch.settings;

import org.jspecify.annotations.NullMarked;
