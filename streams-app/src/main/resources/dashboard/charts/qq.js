import { h } from '../lib/dom.js';
import { number } from '../lib/format.js';
import { chartCard } from './chart.js';
import { inMoney, logIfWide } from './plot.js';

/** @typedef {{rank: number, observed: number, expected: number, lower: number, upper: number | null}} QqPoint */
/** @typedef {{statistic: number, critical_value: number, rejected: boolean, points: QqPoint[]}} Qq */

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const qq = ({ diagnostics, assessment: { currency } }) =>
  chartCard({
    title: 'QQ plot of the tail',
    help: 'If the fit is sound, the claims follow the line and stay inside the band.',
    data: diagnostics.qq,
    plot(/** @type {Qq} */ { points }) {
      const rising = points.toReversed();
      const scale = logIfWide(points.map(({ expected }) => expected));
      return {
        x: { name: inMoney('Amount the fit expects', currency), scale },
        y: { name: inMoney('Amount observed', currency), scale },
        series: [
          {
            name: 'Perfect fit',
            kind: 'dashed',
            band: '95% band',
            points: rising.map(({ expected, lower, upper }) => ({ x: expected, y: expected, lower, upper })),
          },
          {
            name: 'Claims',
            kind: 'dots',
            tone: 'ink',
            points: rising.map(({ rank, expected, observed }) => ({
              x: expected,
              y: observed,
              label: `Claim ranked ${rank}`,
            })),
          },
        ],
      };
    },
    finding: (test) =>
      h(
        'p.finding',
        h('strong', test.rejected ? 'The fit is rejected' : 'The fit is not rejected'),
        `: the statistic is ${number(test.statistic)} and the critical value ${number(test.critical_value)}.`,
      ),
  });
