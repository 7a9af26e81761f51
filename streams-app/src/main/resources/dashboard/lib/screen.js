// A page is a function of what is known. Whatever changes calls redraw, and only the differences reach the document.
import { choice, currentRoute } from './route.js';

let draw = () => {};
let pending = false;

export function redraw() {
  if (pending) return;
  pending = true;
  requestAnimationFrame(() => {
    pending = false;
    draw();
  });
}

/** The page, apart from its tab and the choices made on it. */
export const place = () => `${currentRoute().page}/${choice('name') ?? ''}`;

/** @param {() => void} page draws the whole page, now and whenever the address changes */
export function show(page) {
  draw = page;
  let last = place();
  addEventListener('choice', draw);
  addEventListener('hashchange', () => {
    draw();
    if (place() === last) return;
    last = place();
    scrollTo(0, 0);
    document.querySelector('main')?.focus({ preventScroll: true });
  });
  draw();
}
