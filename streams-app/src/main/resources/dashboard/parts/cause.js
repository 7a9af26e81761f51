// Why a portfolio has no all-clear.
import { h } from '../lib/dom.js';
import { icon } from './icon.js';

/**
 * Doubts are shown in full elsewhere, so they get no line here.
 * @param {import('../lib/types.js').Row} row
 */
export function cause({ cause: why, stale, doubts }) {
  if (!why || (!stale && doubts.length > 0)) return null;
  return h('p.notice.warning.cause', icon('unknown'), h('span', stale && h('strong', 'Not current: '), why));
}
