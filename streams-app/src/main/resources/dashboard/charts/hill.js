import { chosen, switcher } from '../parts/choices.js';
import { chartCard } from './chart.js';
import { againstK, estimates } from './curve.js';

const SCALES = { k: 'k', log: 'log k / log n' };

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const hill = ({ diagnostics }) =>
  chartCard({
    title: 'Hill plot',
    help: 'Look for a level stretch around the k in use. The higher it lies, the heavier the tail.',
    data: diagnostics.hill,
    controls: switcher('hill', 'Horizontal axis', SCALES),
    plot(/** @type {import('./curve.js').Curve} */ curve) {
      const plot = againstK(curve, 'Hill estimate of the shape ξ');
      if (chosen('hill', Object.keys(SCALES)) === 'k') return plot;
      const inUse = curve.points.find(({ k }) => k === curve.k);
      return {
        ...plot,
        x: { name: 'log k / log n, for the k largest of n claims' },
        series: [estimates(curve, 'Estimate', (point) => point.log_ratio)],
        marks: inUse && plot.marks?.map((mark) => ({ ...mark, at: inUse.log_ratio })),
      };
    },
  });
