import { number } from '../lib/format.js';
import { chartCard } from './chart.js';
import { estimates } from './curve.js';
import { inMoney } from './plot.js';

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const meanExcess = ({ diagnostics, assessment: { currency } }) =>
  chartCard({
    title: 'Mean excess',
    help: 'Beyond a sound threshold this runs roughly straight. A rising line means a heavy tail.',
    data: diagnostics.mean_excess,
    plot: (/** @type {import('./curve.js').Curve} */ curve) => ({
      x: { name: inMoney('Threshold', currency) },
      y: { name: inMoney('Mean excess over the threshold', currency), min: 0 },
      series: [estimates(curve, 'Mean excess', ({ threshold }) => threshold)],
      marks: curve.threshold == null ? [] : [{ at: curve.threshold, label: `In use: ${number(curve.threshold)}` }],
    }),
  });
