import { h } from '../lib/dom.js';
import { choice, choose } from '../lib/route.js';

/**
 * The value of `key` in the address if it is one of the options, or else the first option.
 * @param {string} key @param {string[]} options
 */
export const chosen = (key, options) => options.find((option) => option === choice(key)) ?? options[0];

/**
 * A row of buttons of which one is pressed.
 * @param {string} key
 * @param {string} label
 * @param {Record<string, string>} options
 */
export function switcher(key, label, options) {
  const current = chosen(key, Object.keys(options));
  const button = (/** @type {string[]} */ [value, text]) =>
    h(
      'button',
      { type: 'button', 'aria-pressed': String(value === current), onclick: () => choose({ [key]: value }) },
      text,
    );
  return h('div.switcher', { role: 'group', 'aria-label': label }, Object.entries(options).map(button));
}

/**
 * @param {string} key
 * @param {string} label
 * @param {[value: string, text: string][]} options
 * @param {string} current
 */
export function picker(key, label, options, current) {
  return h(
    'select',
    { 'aria-label': label, onchange: (/** @type {any} */ event) => choose({ [key]: event.target.value }) },
    options.map(([value, text]) => h('option', { value, selected: value === current, 'data-key': value }, text)),
  );
}
