// A group's one capital, and whose it is.
import { describe } from '../lib/catalogue.js';
import { h, svg } from '../lib/dom.js';
import { percent, sentence } from '../lib/format.js';
import { ABSENT, intervalText, valueText } from '../lib/measures.js';
import { portfolioLink } from '../lib/route.js';
import { card, reason } from './card.js';
import { cause } from './cause.js';
import { briefDoubt } from './doubts.js';
import { badge, rank } from './state.js';

/** @import {Assessment, Row} from '../lib/types.js' */

const LEADING = ['solvency_ratio', 'risk_capital', 'net_annual_var_99.5', 'diversification_benefit'];

/** @param {{members?: string[]}} subject an assessment or a row */
export const isGroup = ({ members }) => Boolean(members?.length);

/**
 * The cards that lead an overview: the worst group first, and then the largest.
 * @param {Row[]} rows portfolios and groups
 * @param {(name: string) => Assessment | undefined} assessmentOf undefined while it loads
 */
export function groupCards(rows, assessmentOf) {
  return rows
    .filter(isGroup)
    .sort((a, b) => rank(a.state) - rank(b.state) || b.claims - a.claims)
    .map((row) => {
      const assessment = assessmentOf(row.portfolio);
      return h(
        'section.card.group',
        { 'data-key': `group\n${row.portfolio}`, 'aria-label': row.portfolio },
        h('header', h('h2.name', h('a', { href: portfolioLink(row.portfolio) }, row.portfolio)), badge(row.state)),
        cause(row),
        row.doubts.length > 0 && briefDoubt(row.doubts),
        assessment ? figures(assessment) : h('p.muted', 'Loading…'),
      );
    });
}

/** @param {Assessment} assessment */
function figures(assessment) {
  const { value, reason: why } = assessment.measures['net_annual_var_99.5'] ?? ABSENT;
  if (value == null) return reason(why ?? '');
  return h('div.columns', leading(assessment), h('div', h('h3', 'Shares of the capital'), shareList(assessment)));
}

/** @param {Assessment} assessment */
export const shares = (assessment) =>
  card(
    { title: 'Shares of the capital', help: 'Each member’s part in the group’s worst years, with its 95% interval.' },
    shareList(assessment),
  );

/** @param {Assessment} assessment */
function leading({ measures, currency }) {
  return h(
    'dl.leading',
    LEADING.map((name) => {
      const measure = measures[name] ?? ABSENT;
      const { label, meaning, unit } = describe(name);
      return h(
        'div',
        h('dt', { title: meaning }, label),
        h(
          'dd',
          h('strong', valueText(name, measure)),
          measure.value != null && unit === 'money' && h('span.unit', currency && ` ${currency}`),
          h('small', intervalText(name, measure) ?? sentence(measure.reason ?? '')),
        ),
      );
    }),
  );
}

/** @param {Assessment} assessment */
function shareList({ members = [], measures }) {
  const { value: capital, reason: why } = measures.risk_capital ?? ABSENT;
  if (capital == null || capital <= 0) return reason(why ?? 'there is no capital to share out');
  const parts = members
    .map((member) => {
      const name = `allocated_capital_${member}`;
      const measure = measures[name] ?? ABSENT;
      return { member, name, measure, share: (measure.value ?? 0) / capital };
    })
    .sort((a, b) => b.share - a.share);
  return h(
    'ul.shares',
    { 'aria-label': 'Shares of the capital' },
    parts.map(({ member, name, measure, share }) =>
      h(
        'li',
        h('a.name', { href: portfolioLink(member) }, member),
        bar(share),
        h('strong', percent(share)),
        h('p.figure', valueText(name, measure), h('small', intervalText(name, measure))),
      ),
    ),
  );
}

/**
 * A member that offsets the others has a share below 0, and no bar.
 * @param {number} share
 */
const bar = (share) =>
  svg(
    'svg.gauge',
    { 'aria-hidden': 'true', height: 14 },
    svg('rect.track', { y: 3, width: '100%', height: 8, rx: 4 }),
    svg('rect.estimate', { y: 3, width: `${100 * Math.max(0, Math.min(1, share))}%`, height: 8, rx: 4 }),
  );
