/** The HTTP API, the dashboard's files and the metrics, all answered from the result topics. */
@NullMarked
package dev.tailwatch.web;

import org.jspecify.annotations.NullMarked;
