import { h } from '../lib/dom.js';
import { number, percent } from '../lib/format.js';
import { chosen, picker } from '../parts/choices.js';
import { chartCard } from './chart.js';
import { INTERVAL, inMoney } from './plot.js';

/** @typedef {{capital: number, one_year: number, lower: number, upper: number, ultimate: number}} RuinPoint */
/** @typedef {{surplus: number | null, points: RuinPoint[]}} RuinCurve */

const ODDS = [20, 50, 100, 200, 500, 1000];

/**
 * Where a curve falls to a chance, in words. Between two points the log of the chance is close to linear in the root
 * of the capital; beyond them, or beside a chance too small to resolve, only a bound is given.
 * @param {RuinPoint[]} points @param {'one_year' | 'lower' | 'upper'} curve @param {number} chance
 */
function capitalFor(points, curve, chance) {
  const index = points.findIndex((point) => point[curve] <= chance);
  if (index < 0) return { words: `more than ${number(points[points.length - 1].capital)}` };
  const [before, after] = [points[index - 1], points[index]];
  if (!before || after[curve] <= 1e-6) return { words: `less than ${number(after.capital)}` };
  const share = Math.log(before[curve] / chance) / Math.log(before[curve] / after[curve]);
  const capital = ((1 - share) * Math.sqrt(before.capital) + share * Math.sqrt(after.capital)) ** 2;
  return { capital, words: number(Number(capital.toPrecision(3))) };
}

/** @param {import('../lib/types.js').Portfolio} portfolio */
export function ruin({ diagnostics, assessment: { currency } }) {
  const years = chosen('odds', ['200', ...ODDS.map(String)]);
  const chance = 1 / Number(years);
  return chartCard({
    title: 'Ruin against capital',
    help: 'The capital needed is where the solid line falls to the chosen chance.',
    data: diagnostics.ruin_curve,
    controls:
      !diagnostics.ruin_curve?.reason &&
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
      const [needed, least, most] = /** @type {const} */ (['one_year', 'lower', 'upper']).map((curve) =>
        capitalFor(points, curve, chance),
      );
      const gap = needed.capital && surplus != null ? Number(needed.capital.toPrecision(3)) - surplus : null;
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
