import { whole } from '../lib/format.js';
import { INTERVAL } from './plot.js';

/**
 * @typedef {object} CurvePoint
 * @property {number} k
 * @property {number} log_ratio
 * @property {number} threshold
 * @property {number} value
 * @property {number | null} lower
 * @property {number | null} upper
 */
/**
 * @typedef {object} Curve an estimate against the size of the tail
 * @property {number} k
 * @property {number | null} threshold
 * @property {CurvePoint[]} points
 */

/**
 * @param {Curve} curve
 * @param {string} name
 * @param {(point: CurvePoint) => number} x
 * @returns {import('./plot.js').Series}
 */
export function estimates({ points }, name, x) {
  const placed = points.map((point) => ({ x: x(point), y: point.value, lower: point.lower, upper: point.upper }));
  return { name, kind: 'line', band: INTERVAL, points: placed.sort((a, b) => a.x - b.x) };
}

/**
 * @param {Curve} curve
 * @param {string} name
 * @returns {import('./plot.js').Plot}
 */
export const againstK = (curve, name) => ({
  x: { name: 'k, the number of largest claims used', format: whole, whole: true },
  y: { name },
  series: [estimates(curve, 'Estimate', ({ k }) => k)],
  marks: curve.k > 0 ? [{ at: curve.k, label: `In use: k = ${whole(curve.k)}` }] : [],
});
