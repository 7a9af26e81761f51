import { h } from '../lib/dom.js';
import { card, reason } from './card.js';
import { icon } from './icon.js';

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const notes = ({ assessment }) =>
  card(
    { title: 'Notes' },
    assessment.notes.length === 0 ? reason('the checks on these claims found nothing to remark on') : h('ul.notes', assessment.notes.map((note) => h('li', icon('note'), h('p', note)))),
  );
