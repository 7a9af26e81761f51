import { h } from '../lib/dom.js';
import { icon } from './icon.js';

/** @import {Child} from '../lib/dom.js' */
/** @typedef {{failed: boolean, text: string}} Outcome */

/** @param {string} label @param {Child} control @param {Child} [hint] */
export const field = (label, control, hint) => h('label.field', h('span', label), control, hint && h('small', hint));

/** An input that keeps `draft[key]` up to date. @param {Record<string, any>} draft @param {string} key @param {Record<string, any>} [attributes] */
export const input = (draft, key, attributes) =>
  h('input', { name: key, value: draft[key], autocomplete: 'off', oninput: (/** @type {any} */ event) => (draft[key] = event.target.value), ...attributes });

/** @param {(form: HTMLFormElement) => unknown} submit */
export const submitting = (submit) => (/** @type {any} */ event) => {
  event.preventDefault();
  submit(event.target);
};

/** Always in the page, so that a screen reader hears it change. @param {Outcome | null} result */
export const outcome = (result) =>
  h('div.outcome', { role: 'status' }, result && h(`p.notice.${result.failed ? 'critical' : 'ok'}`, icon(result.failed ? 'critical' : 'ok'), h('span', result.text)));

/** @param {unknown} error @returns {Outcome} */
export const failed = (error) => ({ failed: true, text: /** @type {Error} */ (error).message });
