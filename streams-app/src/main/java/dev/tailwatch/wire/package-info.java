/** Kafka as the monitor uses it: topics, clients, and the bytes of results and stored values. */
@NullMarked
package dev.tailwatch.wire;

import org.jspecify.annotations.NullMarked;
