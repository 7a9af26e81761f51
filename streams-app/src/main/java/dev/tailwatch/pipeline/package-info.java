/** The Kafka Streams topology that joins the stages, and how it is run. */
@NullMarked
package dev.tailwatch.pipeline;

import org.jspecify.annotations.NullMarked;
