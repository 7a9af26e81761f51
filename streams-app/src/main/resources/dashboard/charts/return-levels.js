import { chosen, switcher } from '../parts/choices.js';
import { chartCard } from './chart.js';
import { INTERVAL, inMoney, logIfWide } from './plot.js';

/** @typedef {{years: number, value: number, lower: number | null, upper: number | null}} Level */

const METHODS = { tail: 'Tail fit', maxima: 'Block maxima' };

/** @param {import('../lib/types.js').Portfolio} portfolio */
export function returnLevels({ diagnostics, assessment: { currency } }) {
  const byMaxima = chosen('levels', Object.keys(METHODS)) === 'maxima';
  return chartCard({
    title: 'Return levels',
    help: 'The loss exceeded once in so many years. Past the last dot it is extrapolated.',
    data: byMaxima ? diagnostics.gev_return_levels : diagnostics.return_levels,
    controls: switcher('levels', 'Method', METHODS),
    plot(/** @type {any} */ data) {
      /** @type {Level[]} */
      const curve = byMaxima ? data.curve : data.points;
      // Most monthly maxima have a period of a year, where they would pile up.
      const observed = data.observed
        .filter((/** @type {Level} */ { years }) => years >= curve[0]?.years)
        .map((/** @type {any} */ seen) => ({
          x: seen.years,
          y: seen.value ?? seen.amount,
          label: seen.year && `Largest of ${seen.year}`,
        }));
      return {
        x: { name: 'Return period (years)', scale: 'log' },
        y: { name: inMoney('Largest loss', currency), scale: logIfWide(curve.map(({ value }) => value)) },
        series: [
          {
            name: 'Return level',
            kind: 'line',
            band: INTERVAL,
            points: curve.map(({ years, value, lower, upper }) => ({ x: years, y: value, lower, upper })),
          },
          { name: `Largest of each ${data.block ?? 'year'}`, kind: 'dots', tone: 'ink', points: observed },
        ],
      };
    },
  });
}
