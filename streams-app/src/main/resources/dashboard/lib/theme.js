import { h } from './dom.js';
import { icon } from '../parts/icon.js';

const KEY = 'tailwatch.theme';
const systemDark = matchMedia('(prefers-color-scheme: dark)');

/** @param {string} [theme] the system's if absent */
function apply(theme) {
  if (theme) document.documentElement.dataset.theme = theme;
  else delete document.documentElement.dataset.theme;
  dispatchEvent(new Event('theme'));
}

// The page follows the system's theme until the reader chooses one. A browser may refuse storage to a page.
systemDark.addEventListener('change', () => dispatchEvent(new Event('theme')));
/** @type {Storage | undefined} */
let storage;
try {
  storage = localStorage;
} catch {
  storage = undefined;
}
if (storage?.[KEY]) apply(storage[KEY]);

// Paper is white, whatever the screen shows.
addEventListener('beforeprint', () => {
  const chosen = document.documentElement.dataset.theme;
  apply('light');
  addEventListener('afterprint', () => apply(chosen), { once: true });
});

function toggle() {
  const now = document.documentElement.dataset.theme ?? (systemDark.matches ? 'dark' : 'light');
  const next = now === 'dark' ? 'light' : 'dark';
  apply(next);
  storage?.setItem(KEY, next);
}

export function themeButton() {
  const label = 'Switch between light and dark';
  return h(
    'button.quiet.square',
    { id: 'theme', type: 'button', 'aria-label': label, title: label, onclick: toggle },
    icon('theme'),
  );
}

/**
 * The style sheet's colours as values, since a canvas cannot read variables.
 * @returns {Record<string, string>}
 */
export function palette() {
  const probe = document.body.appendChild(h('span'));
  const names = ['ink', 'muted', 'line', 'grid', 'surface', 'accent', 'second', 'warning', 'critical', 'ok'];
  const colours = names.map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  return Object.fromEntries(colours);
}
