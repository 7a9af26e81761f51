/**
 * The HTTP API, the dashboard's files and the metrics, all answered from the result topics.
 *
 * <p>{@link WebServer} puts it together. {@code Results} follows the topics, and {@code ResultRoutes}, {@code
 * EventStream}, {@code StatusRoutes} and {@code MonitorMetrics} answer from it. {@code ClaimRoutes} and {@code SettingsRoutes}
 * write to Kafka. {@code Access} comes before every route, and a request that fails ends as a {@code Problem}.
 */
@NullMarked
package dev.tailwatch.web;

import org.jspecify.annotations.NullMarked;
