import { gauge } from '../charts/gauge.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { distance, limitOf } from '../lib/limits.js';
import { describe, valueText } from '../lib/measures.js';
import { card, reason } from './card.js';
import { STATES, badge } from './state.js';

/** @import {Measure, Rule, State} from '../lib/types.js' */
/** @typedef {{rule: Rule, measure: Measure | null, state: State}} Standing */

/** @param {Standing[]} standings @param {import('../lib/dom.js').Child} [controls] */
export function limits(standings, controls) {
  return card(
    { title: 'Limits', controls, help: standings.some(({ measure }) => measure) && 'The bar is the estimate, the line under it the 95% interval, and the tick the limit.' },
    standings.length === 0 ? reason('no rule watches this portfolio, so it raises no alerts') : h('ul.limits', standings.map(row)),
  );
}

/** @param {Standing} standing */
function row({ rule, measure, state }) {
  if (!rule.measure || !measure) {
    const words = rule.silent_for ? `No claim for ${rule.silent_for}` : `A claim beyond the ${parseFloat(String(rule.claim_beyond))}-year level`;
    return h('li', badge(state), h('p.rule', h('strong', rule.name), h('small', words)));
  }
  const { label, format } = describe(rule.measure);
  const away = distance(rule, measure);
  return h(
    'li',
    badge(state),
    h('p.rule', h('strong', rule.name), h('small', `${label}, at ${rule.above != null ? 'most' : 'least'} ${format(limitOf(rule))}`)),
    away
      ? [h('div.reach', gauge(measure, limitOf(rule), STATES[state].tone)), h('p.figure', h('strong', valueText(rule.measure, measure)), h('small', away))]
      : h('small.why', sentence(measure.reason ?? '')),
  );
}
