/** Carries committed alerts to webhooks, Alertmanager and Slack: at least once, in order, and each on its own. */
@NullMarked
package dev.tailwatch.delivery;

import org.jspecify.annotations.NullMarked;
