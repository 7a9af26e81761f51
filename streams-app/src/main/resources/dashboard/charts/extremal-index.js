import { chartCard } from './chart.js';
import { againstK } from './curve.js';

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const extremalIndex = ({ diagnostics }) =>
  chartCard({
    title: 'Extremal index',
    help: 'At 1, large claims come one at a time. At 0.5 they come in clusters of two, on average.',
    data: diagnostics.extremal_index,
    plot: (/** @type {import('./curve.js').Curve} */ curve) => ({
      ...againstK(curve, ''),
      y: { name: 'Extremal index θ', min: 0 },
    }),
  });
