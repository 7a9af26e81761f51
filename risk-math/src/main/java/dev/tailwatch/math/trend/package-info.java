/** Trend in yearly losses: from records alone, and by a Fréchet model with forecasts and probable maximum losses. */
@NullMarked
package dev.tailwatch.math.trend;

import org.jspecify.annotations.NullMarked;
