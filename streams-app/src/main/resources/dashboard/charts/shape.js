import { chartCard } from './chart.js';
import { againstK } from './curve.js';

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const shape = ({ diagnostics }) =>
  chartCard({
    title: 'Shape against k',
    help: 'A sound threshold gives a shape that hardly moves with k. From 0.5 the variance is infinite; from 1, the mean.',
    data: diagnostics.shape,
    plot: (/** @type {import('./curve.js').Curve} */ curve) => againstK(curve, 'Generalised Pareto shape ξ'),
  });
