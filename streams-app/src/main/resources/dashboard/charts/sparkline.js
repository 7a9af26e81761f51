import { svg } from '../lib/dom.js';
import { number } from '../lib/format.js';

const [WIDTH, HEIGHT, EDGE] = [96, 26, 3];

/** @param {number[]} values oldest first */
export function sparkline(values) {
  if (values.length === 0) return null;
  const shown = values.length === 1 ? [values[0], values[0]] : values;
  const [low, high] = [Math.min(...shown), Math.max(...shown)];
  // The scale spans at least a fifth of the level, so that noise does not look like a swing.
  const span = Math.max(high - low, 0.2 * high) || 1;
  const points = shown.map((value, index) => [
    EDGE + (index * (WIDTH - 2 * EDGE)) / (shown.length - 1),
    HEIGHT / 2 - ((value - (low + high) / 2) / span) * (HEIGHT - 2 * EDGE),
  ]);
  const [cx, cy] = points[points.length - 1];
  return svg(
    'svg.sparkline',
    {
      width: WIDTH,
      height: HEIGHT,
      role: 'img',
      'aria-label': `From ${number(shown[0])} to ${number(shown[shown.length - 1])}`,
    },
    values.length > 1 && svg('polyline', { points: points.join(' ') }),
    svg('circle', { cx, cy, r: 2.25 }),
  );
}
