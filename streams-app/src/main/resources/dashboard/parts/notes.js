import { h } from '../lib/dom.js';
import { card } from './card.js';
import { icon } from './icon.js';

/** @param {import('../lib/types.js').Portfolio} portfolio */
export const notes = ({ assessment }) =>
  assessment.notes.length > 0 &&
  card(
    { title: 'Notes' },
    h(
      'ul.notes',
      assessment.notes.map((note) => h('li', icon('note'), h('p', note))),
    ),
  );
