import { h } from '../lib/dom.js';
import { ago, moment } from '../lib/format.js';
import { icon } from './icon.js';

const STALE_MILLIS = 24 * 3600 * 1000;

/**
 * When a portfolio was last assessed.
 * @param {import('../lib/types.js').Row} row
 * @param {number} now
 * @param {string} [prefix]
 */
export function freshness({ assessed_at: at, catching_up: catchingUp }, now, prefix = '') {
  if (catchingUp) return h('span.mark', icon('unknown'), 'Catching up');
  if (!at) return null;
  const time = h('time', { datetime: at, title: moment(at) }, ago(at, now));
  return now - Date.parse(at) > STALE_MILLIS
    ? h('span.mark.warning.toned', icon('warning'), 'Stale: ', time)
    : [prefix, time];
}
