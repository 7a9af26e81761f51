import { h } from '../lib/dom.js';
import { whole } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { icon } from './icon.js';

/** @import {Child} from '../lib/dom.js' */
/** @typedef {{failed: boolean, text: string}} Outcome */

/**
 * @param {string} label
 * @param {Child} control
 * @param {Child} [hint]
 */
export const field = (label, control, hint) => h('label.field', h('span', label), control, hint && h('small', hint));

/**
 * An input that keeps `draft[key]` up to date.
 * @param {Record<string, any>} draft
 * @param {string} key
 * @param {Record<string, any>} [attributes]
 */
export function input(draft, key, attributes) {
  const oninput = (/** @type {any} */ event) => {
    draft[key] = event.target.value;
    redraw();
  };
  return Object.assign(h('input', { name: key, autocomplete: 'off', oninput, ...attributes }), {
    value: draft[key] ?? '',
  });
}

/**
 * A long run of digits as it would be read, since a zero too many is easy to type.
 * @param {string} typed
 */
export const readBack = (typed) => (Math.abs(Number(typed)) >= 1e5 ? `That is ${whole(Number(typed))}.` : null);

/** @param {() => unknown} submit */
export const submitting = (submit) => (/** @type {any} */ event) => {
  event.preventDefault();
  submit();
};

/**
 * Always in the page, so that a screen reader hears it change.
 * @param {Outcome | null} result
 */
export const outcome = (result) =>
  h(
    'div.outcome',
    { role: 'status' },
    result &&
      h(
        `p.notice.${result.failed ? 'critical' : 'ok'}`,
        icon(result.failed ? 'critical' : 'ok'),
        h('span', result.text),
      ),
  );

/** @param {unknown} error @returns {Outcome} */
export const failed = (error) => ({ failed: true, text: /** @type {Error} */ (error).message });
