import { h, patch } from '../lib/dom.js';
import { link } from '../lib/route.js';
import { place } from '../lib/screen.js';
import { themeButton } from '../lib/theme.js';
import { icon } from './icon.js';

/** @import {Child} from '../lib/dom.js' */

const root = document.body.appendChild(h('div.frame'));

addEventListener('keydown', (event) => {
  const search = document.getElementById('search');
  if (event.key !== '/' || !search || document.activeElement?.matches('input, select')) return;
  event.preventDefault();
  search.focus();
});

/**
 * Draws the bar at the top and the page under it.
 * @param {{nav?: Child, tools: Child, banner?: Child}} bar
 * @param {Child} page
 */
export function frame({ nav, tools, banner }, page) {
  const skip = h(
    'button.skip',
    { type: 'button', onclick: () => document.querySelector('main')?.focus() },
    'Skip to the content',
  );
  const brand = h('a.brand', { href: link('') }, icon('mark'), 'Tailwatch');
  patch(
    root,
    h(
      'header.bar',
      h(
        'div',
        skip,
        brand,
        h('nav', { 'aria-label': 'Main' }, nav),
        h('div.tools', h('div.tools', tools), themeButton()),
      ),
    ),
    banner,
    h('main.stack', { tabindex: -1, 'data-key': place() }, page),
  );
}
