import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';

/** @import {Child} from '../lib/dom.js' */

/** @param {{title: string, help?: Child, controls?: Child}} head @param {...Child} content */
export function card({ title, help, controls }, ...content) {
  return h(
    'section.card',
    { 'data-key': title, 'aria-label': title },
    h('header', h('h2', title), controls && h('div.controls', controls), help && h('p.help', help)),
    content,
  );
}

/**
 * Stands where a figure or a list would be.
 * @param {string} why
 */
export const reason = (why) => h('p.reason', sentence(why));

/**
 * A table that scrolls by itself on a narrow screen.
 * @param {string} name
 * @param {(string | [string])[]} columns a figure's in brackets
 * @param {Child} rows
 */
export function table(name, columns, rows) {
  const head = columns.map((column) => h(Array.isArray(column) ? 'th.figure' : 'th', { scope: 'col' }, column));
  return h('div.scroll', h('table', { 'aria-label': name }, h('thead', h('tr', head)), h('tbody', rows)));
}
