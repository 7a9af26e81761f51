import { chartCard } from './chart.js';
import { againstK } from './curve.js';

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const shape = ({ diagnostics }) =>
  chartCard({
    title: 'Shape against k',
    help: 'With a sound threshold, the shape hardly moves as k changes.',
    data: diagnostics.shape,
    plot: (/** @type {import('./curve.js').Curve} */ curve) => againstK(curve, 'Generalised Pareto shape ξ'),
  });
