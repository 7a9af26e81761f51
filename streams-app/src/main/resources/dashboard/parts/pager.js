import { h } from '../lib/dom.js';
import { whole } from '../lib/format.js';
import { choice, choose } from '../lib/route.js';

const PAGE = 50;

/**
 * The items on the page that the address names, and the buttons to turn it.
 * @template T
 * @param {T[]} items
 */
export function paged(items) {
  const last = Math.max(1, Math.ceil(items.length / PAGE));
  const page = Math.min(last, Math.max(1, Math.floor(Number(choice('page'))) || 1));
  const shown = items.slice((page - 1) * PAGE, page * PAGE);
  /** @param {string} label @param {number} to */
  const turn = (label, to) => {
    const onclick = (/** @type {any} */ event) => {
      choose({ page: to === 1 ? null : to });
      event.target.closest('section').scrollIntoView();
    };
    return h('button', { type: 'button', disabled: to < 1 || to > last, onclick }, label);
  };
  const range = `${whole((page - 1) * PAGE + 1)} to ${whole((page - 1) * PAGE + shown.length)} of ${whole(items.length)}`;
  return {
    shown,
    pager:
      last > 1 &&
      h(
        'nav.pager',
        { 'aria-label': 'Pages' },
        h('span.muted', range),
        turn('Previous', page - 1),
        turn('Next', page + 1),
      ),
  };
}
