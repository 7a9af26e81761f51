import { gauge } from '../charts/gauge.js';
import { sparkline } from '../charts/sparkline.js';
import { describe } from '../lib/catalogue.js';
import { h } from '../lib/dom.js';
import { counted, sentence } from '../lib/format.js';
import { intervalText, remark, size, valueText, yearsOf } from '../lib/measures.js';
import { choice, choose, portfolioLink } from '../lib/route.js';
import { card, reason } from './card.js';
import { cause } from './cause.js';
import { chosen, picker } from './choices.js';
import { briefDoubt } from './doubts.js';
import { freshness } from './freshness.js';
import { paged } from './pager.js';
import { badge, rank } from './state.js';

/** @import {Headline, Row} from '../lib/types.js' */

const names = new Intl.Collator('en', { numeric: true });

/** @param {Headline} headline */
const used = (headline) => (headline.limit ? (size(headline) ?? 0) / headline.limit : 0);

/** @param {(row: Row) => number | null} figure @returns {(a: Row, b: Row) => number} */
const largestFirst = (figure) => (a, b) => (figure(b) ?? -1) - (figure(a) ?? -1);

const nearestLimitFirst = largestFirst((row) => Math.max(used(row.annual_var), used(row.ruin)));

/** @type {Record<string, {words: string, direction: string, compare: (a: Row, b: Row) => number}>} */
const ORDERS = {
  state: {
    words: 'Worst first',
    direction: 'descending',
    compare: (a, b) => rank(a.state) - rank(b.state) || nearestLimitFirst(a, b),
  },
  name: { words: 'By name', direction: 'ascending', compare: (a, b) => names.compare(a.portfolio, b.portfolio) },
  var: { words: 'By annual VaR', direction: 'descending', compare: largestFirst((row) => size(row.annual_var)) },
  ruin: { words: 'By ruin', direction: 'descending', compare: largestFirst((row) => size(row.ruin)) },
  updated: {
    words: 'Latest first',
    direction: 'descending',
    compare: largestFirst((row) => Date.parse(row.assessed_at ?? '')),
  },
};

/**
 * So that "koln" finds Köln.
 * @param {string} text
 */
const folded = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/**
 * @param {Row[]} rows
 * @param {{now: number, download: Node}} [live] absent in a report
 */
export function portfolioTable(rows, live) {
  const search = choice('q') ?? '';
  const words = folded(search).split(/\s+/).filter(Boolean);
  const order = chosen('sort', Object.keys(ORDERS));
  const reversed = choice('reverse') != null;
  const found = rows.filter((row) => words.every((word) => folded(row.portfolio).includes(word)));
  found.sort((a, b) => (reversed ? -1 : 1) * ORDERS[order].compare(a, b) || ORDERS.name.compare(a, b));
  const { shown, pager } = paged(found);

  /** @param {string} key @param {string} label */
  function column(key, label) {
    const descending = (ORDERS[key].direction === 'descending') !== reversed;
    const onclick = () => choose({ sort: key, reverse: key === order && !reversed ? 1 : null, page: null });
    return h(
      `th.by-${key}`,
      { scope: 'col', 'aria-sort': key === order && (descending ? 'descending' : 'ascending') },
      h('button', { type: 'button', onclick }, label),
    );
  }

  const oninput = (/** @type {any} */ event) => choose({ q: event.target.value, page: null });
  const controls = [
    h('input', {
      type: 'search',
      id: 'search',
      placeholder: 'Search',
      'aria-label': 'Search portfolios',
      'aria-keyshortcuts': '/',
      value: search,
      oninput,
    }),
    h(
      'span.narrow-only',
      picker(
        'sort',
        'Order',
        Object.entries(ORDERS).map(([key, { words }]) => [key, words]),
        order,
      ),
    ),
    live?.download,
  ];
  const head = [
    column('state', 'State'),
    column('name', 'Portfolio'),
    column('var', '1-in-200 year (annual VaR)'),
    column('ruin', 'Ruin within a year'),
  ];
  return card(
    { title: 'Portfolios', controls, help: 'Each estimate with its 95% interval, gross unless it is marked net. On a bar, the tick is the limit.' },
    found.length === 0
      ? reason(`no portfolio matches “${search}”`)
      : h(
          'table.portfolios',
          { 'aria-label': 'Portfolios' },
          h(
            'thead',
            h('tr', head, live && [h('th.trend', { scope: 'col' }, 'VaR history'), column('updated', 'Assessed')]),
          ),
          h(
            'tbody',
            shown.map((row) => [line(row, live?.now), (row.cause || row.doubts.length > 0) && doubtLine(row)]),
          ),
        ),
    pager,
  );
}

/** @param {Row} row @param {number} [now] */
function line(row, now) {
  return h(
    'tr',
    { 'data-key': row.portfolio },
    h('td.by-state', badge(row.state)),
    h(
      'th.name.by-name',
      { scope: 'row' },
      h('a', { href: portfolioLink(row.portfolio) }, row.portfolio),
      h('small', counted(row.claims, 'claim')),
    ),
    against(row.annual_var, '1-in-200 year', row),
    against(row.ruin, 'Ruin within a year', row),
    now != null && [h('td.trend', sparkline(row.sparkline ?? [])), h('td.by-updated.muted', freshness(row, now))],
  );
}

/** @param {Row} row */
const doubtLine = (row) =>
  h('tr.doubt', { 'data-key': `\n${row.portfolio}` }, h('td'), h('td', { colspan: 3 }, cause(row), row.doubts.length > 0 && briefDoubt(row.doubts)));

/**
 * @param {Headline} headline
 * @param {string} label
 * @param {Row} row
 */
function against(headline, label, row) {
  const { measure, limit } = headline;
  const estimate = size(headline);
  if (estimate == null) return h('td.against', { 'data-label': label }, h('small', sentence(headline.reason ?? '')));
  const { unit, format } = describe(measure);
  const past = limit != null && estimate > limit;
  const tone = !past ? 'none' : row.state === 'critical' ? 'critical' : 'warning';
  const otherLevel = unit === 'money' && measure !== 'annual_var_99.5' && `1 in ${yearsOf(measure)}`;
  return h(
    'td.against',
    { 'data-label': label },
    h(
      `div.${tone}`,
      h(
        'p',
        h(past ? 'strong.toned' : 'strong', valueText(measure, headline)),
        ' ',
        unit === 'money' && h('span.unit', [row.currency, otherLevel].filter(Boolean).join(', ')),
        measure === 'net_ruin_1y' && h('span.unit', 'net'),
        h('small', { title: '95% interval' }, intervalText(measure, headline)),
      ),
      h(
        'div',
        limit != null && gauge(headline, limit, tone),
        h('small', limit == null ? 'No limit' : `${past ? 'Past limit' : 'Limit'} ${format(limit)}`),
      ),
    ),
    remark(headline) && h('small.remark', remark(headline)),
  );
}
