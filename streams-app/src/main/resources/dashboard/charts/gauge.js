import { svg } from '../lib/dom.js';

/** The limit stands at the same share of every gauge, so that rows compare, until the bar would not fit. */
const LIMIT_AT = 0.6;
const LONGEST_BAR = 0.92;

/**
 * The estimate as a bar, its interval as a thin line, and the limit as a tick. The words beside it say the same.
 * @param {import('../lib/types.js').Measure} measure
 * @param {number} limit
 * @param {string} tone
 */
export function gauge({ value, lower, upper, reason, infinite }, limit, tone) {
  if (limit <= 0 || (value == null && !infinite)) return null;
  const full = Math.max(limit / LIMIT_AT, (value ?? 0) / LONGEST_BAR);
  /** @param {number | null} amount */
  const at = (amount) => `${Math.max(0, Math.min(100, (100 * (amount ?? Infinity)) / full))}%`;
  const hasInterval = lower != null || upper != null || (reason == null && !infinite);
  return svg(
    `svg.gauge.${tone}`,
    { 'aria-hidden': 'true', height: 14 },
    svg('rect.track', { y: 4, width: '100%', height: 6, rx: 3 }),
    svg('rect.estimate', { y: 4, width: at(value), height: 6, rx: 3 }),
    hasInterval && svg('line.interval', { x1: at(lower ?? 0), x2: at(upper), y1: 13, y2: 13 }),
    svg('line.limit', { x1: at(limit), x2: at(limit), y1: 0, y2: 14 }),
  );
}
