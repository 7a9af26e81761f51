/** One running instance: the broker if it is embedded, the topology, delivery and the HTTP server. */
@NullMarked
package dev.tailwatch.monitor;

import org.jspecify.annotations.NullMarked;
