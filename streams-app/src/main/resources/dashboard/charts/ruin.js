import { h } from '../lib/dom.js';
import { number, percent } from '../lib/format.js';
import { chosen, picker } from '../parts/choices.js';
import { capitalFor } from '../lib/capital.js';
import { chartCard } from './chart.js';
import { INTERVAL, inMoney } from './plot.js';

/** @typedef {{capital: number, one_year: number, lower: number, upper: number, ultimate: number}} RuinPoint */
/** @typedef {{surplus: number | null, points: RuinPoint[]}} RuinCurve */

const ODDS = [20, 50, 100, 200, 500, 1000];

/**
 * On a busy feed the curve is computed less often than the figures above it, and must not contradict them.
 * @param {RuinCurve} curve
 * @param {number | null | undefined} chance of ruin within a year, now
 */
function isOutOfDate({ surplus, points }, chance) {
  const held = points?.find(({ capital }) => capital === surplus);
  if (!held || chance == null) return false;
  const ratio = Math.max(chance, 1e-4) / Math.max(held.one_year, 1e-4);
  return ratio > 1.5 || ratio < 1 / 1.5;
}

/** @param {import('../lib/types.js').Portfolio} portfolio */
export function ruin({ diagnostics, assessment: { currency, measures } }) {
  const years = chosen('odds', ['200', ...ODDS.map(String)]);
  const chance = 1 / Number(years);
  const curve = diagnostics.ruin_curve;
  const outOfDate = curve && isOutOfDate(curve, measures.ruin_1y?.value);
  return chartCard({
    title: 'Ruin against capital',
    help: 'The capital needed is where the solid line falls to the chosen chance.',
    data: outOfDate ? { reason: 'the risk has just changed, and this chart is being computed again' } : curve,
    controls:
      !curve?.reason &&
      picker(
        'odds',
        'Chance of ruin to hold to',
        ODDS.map((n) => [String(n), `1 in ${number(n)} (${percent(1 / n)})`]),
        years,
      ),
    plot(/** @type {RuinCurve} */ { surplus, points }) {
      const { capital } = capitalFor(points, 'one_year', chance);
      return {
        x: { name: inMoney('Capital', currency), min: 0 },
        y: { name: 'Chance of ruin', scale: 'log', format: percent, max: 1 },
        series: [
          {
            name: 'Within a year',
            kind: 'line',
            band: INTERVAL,
            points: points
              .filter((point) => point.one_year > 0)
              .map(({ capital: x, one_year: y, lower, upper }) => ({ x, y, lower, upper })),
          },
          {
            name: 'Ever',
            kind: 'dashed',
            tone: 'second',
            points: points.filter((point) => point.ultimate > 0).map(({ capital: x, ultimate: y }) => ({ x, y })),
          },
          { name: 'Capital needed', kind: 'diamonds', tone: 'ink', points: capital ? [{ x: capital, y: chance }] : [] },
        ],
        levels: [{ at: chance, label: `1 in ${number(Number(years))}` }],
        marks: surplus != null && surplus > 0 ? [{ at: surplus, label: `Held: ${number(surplus)}` }] : [],
      };
    },
    finding(/** @type {RuinCurve} */ { surplus, points }) {
      const [needed, least, most] = /** @type {const} */ (['one_year', 'lower', 'upper']).map((line) =>
        capitalFor(points, line, chance),
      );
      const gap = needed.capital && surplus != null ? needed.capital - surplus : null;
      return h(
        'p.finding',
        `Holding ruin within a year to ${percent(chance)} takes capital of ${needed.capital ? 'about ' : ''}`,
        h('strong', needed.words),
        least.words !== most.words && ` (95% interval: ${least.words} to ${most.words})`,
        gap ? `, which is ${number(Math.abs(gap))} ${gap > 0 ? 'more' : 'less'} than is held.` : '.',
      );
    },
  });
}
