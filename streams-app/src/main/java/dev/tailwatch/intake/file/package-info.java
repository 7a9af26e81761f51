/** Claims from files as insurers send them. What is ordinary is read, and what is ambiguous is refused. */
@NullMarked
package dev.tailwatch.intake.file;

import org.jspecify.annotations.NullMarked;
