import { h } from '../lib/dom.js';
import { number } from '../lib/format.js';
import { chartCard } from './chart.js';
import { INTERVAL, inMoney, logIfWide } from './plot.js';

/**
 * @typedef {object} Trend
 * @property {{year: number, total: number, record: boolean, median: number | null}[]} years
 * @property {{year: number, median: number | null, lower: number | null, upper: number | null}[]} forecast
 * @property {number | null} no_trend_probability
 */

/** @param {{year: number, median: number | null, lower?: number | null, upper?: number | null}[]} years */
const medians = (years) =>
  years.flatMap(({ year, median, lower, upper }) => (median == null ? [] : { x: year, y: median, lower, upper }));

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const trend = ({ diagnostics, assessment: { currency } }) =>
  chartCard({
    title: 'Trend and forecast',
    help: 'Totals of complete years. Records that keep coming mean growing losses.',
    data: diagnostics.trend,
    plot(/** @type {Trend} */ { years, forecast }) {
      /** @param {boolean} record */
      const totals = (record) =>
        years.filter((year) => year.record === record).map(({ year, total }) => ({ x: year, y: total }));
      return {
        x: { name: 'Year', format: String, whole: true },
        y: { name: inMoney('Total of the year', currency), scale: logIfWide(years.map(({ total }) => total)) },
        series: [
          { name: 'Year', kind: 'dots', tone: 'ink', points: totals(false) },
          { name: 'Record', kind: 'diamonds', tone: 'second', points: totals(true) },
          { name: 'Median', kind: 'line', points: medians(years) },
          { name: 'Coming median', kind: 'dashed', band: INTERVAL, points: medians(forecast) },
        ],
      };
    },
    finding: ({ years, no_trend_probability: chance }) =>
      h(
        'p.finding',
        h('strong', `${years.filter(({ record }) => record).length} of ${years.length} years set a record`),
        chance == null ? '.' : `; against no trend, the p-value is ${number(chance)}.`,
      ),
  });
