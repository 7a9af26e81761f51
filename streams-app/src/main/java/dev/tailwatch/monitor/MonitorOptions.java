package dev.tailwatch.monitor;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a monitor runs. A port of 0 takes any free one.
 *
 * @param bootstrapServers null for an embedded broker on {@code kafkaPort}
 * @param bind the HTTP address
 */
public record MonitorOptions(
        @Nullable String bootstrapServers, int kafkaPort, Path dataDirectory, String bind, int port) {}
