import { h } from '../lib/dom.js';
import { number, whole } from '../lib/format.js';
import { chosen, picker, switcher } from '../parts/choices.js';
import { chartCard } from './chart.js';
import { INTERVAL } from './plot.js';

/**
 * @typedef {object} Pair
 * @property {string} first
 * @property {string} second
 * @property {number} claims
 * @property {number} m
 * @property {number} kendall_tau
 * @property {{m: number, value: number, lower: number, upper: number}[]} eta
 * @property {{first: number, second: number, first_period: number, second_period: number}[]} points
 */

const VIEWS = { eta: 'η', claims: 'Claims' };

/** @param {Pair} pair */
const nameOf = ({ first, second }) => `${first} and ${second}`;

/** @param {import('../lib/types.js').Portfolio} portfolio */
export function dependence({ diagnostics }) {
  /** @type {Pair[]} */
  const pairs = diagnostics.dependence?.pairs ?? [];
  const name = chosen('pair', pairs.map(nameOf));
  const byEta = chosen('joint', Object.keys(VIEWS)) === 'eta';
  return chartCard({
    title: 'Tail dependence',
    help: byEta
      ? 'At 1, two parts of a claim are extreme together. At 0.5, independently.'
      : 'Dots towards the top right are claims in which both parts are extreme at once.',
    data: pairs.find((pair) => nameOf(pair) === name) ?? diagnostics.dependence,
    controls: pairs.length > 0 && [
      pairs.length > 1 &&
        picker(
          'pair',
          'Components',
          pairs.map((pair) => [nameOf(pair), nameOf(pair)]),
          name,
        ),
      switcher('joint', 'View', VIEWS),
    ],
    plot: byEta ? coefficient : claims,
    finding: (pair) =>
      h(
        'p.finding',
        h('strong', nameOf(pair)),
        `: ${whole(pair.claims)} claims have both, with Kendall’s τ of ${number(pair.kendall_tau)}.`,
      ),
  });
}

/** @param {Pair} pair @returns {import('./plot.js').Plot} */
const coefficient = ({ eta, m }) => ({
  x: { name: 'm, the number of jointly largest claims used', format: whole, whole: true },
  y: { name: 'Coefficient of tail dependence η' },
  series: [
    {
      name: 'Estimate',
      kind: 'line',
      band: INTERVAL,
      points: eta.map(({ m, value, lower, upper }) => ({ x: m, y: value, lower, upper })),
    },
  ],
  levels: [{ at: 0.5, label: 'Independent' }],
  marks: [{ at: m, label: `In use: m = ${whole(m)}` }],
});

/** @param {Pair} pair @returns {import('./plot.js').Plot} */
const claims = ({ first, second, points }) => ({
  x: { name: `Rarity of ${first} (1 in so many claims)`, scale: 'log' },
  y: { name: `Rarity of ${second} (1 in so many claims)`, scale: 'log' },
  series: [
    {
      name: 'Claims',
      kind: 'dots',
      points: points.map((point) => ({ x: point.first_period, y: point.second_period })),
    },
  ],
});
