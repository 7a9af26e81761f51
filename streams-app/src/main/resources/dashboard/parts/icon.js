import { svg } from '../lib/dom.js';

// Each state has its own outline, so it can be told without colour.
const PATHS = {
  critical: 'M5.3 1.5h5.4l3.8 3.8v5.4l-3.8 3.8H5.3l-3.8-3.8V5.3zM8 4.8v3.7M8 11.1v.1',
  warning: 'M8 1.9l6.6 11.8H1.4zM8 6.4v3M8 11.6v.1',
  ok: 'M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM5.3 8.2l1.9 1.9 3.6-3.9',
  unknown: 'M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM6.3 6.3a1.75 1.75 0 112.5 1.6c-.5.3-.8.6-.8 1.1M8 11.3v.1',
  none: 'M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM5.5 8h5',
  note: 'M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM8 7.4v3.7M8 4.9V5',
  theme: 'M13.8 9.6A6 6 0 016.4 2.2a6 6 0 107.4 7.4z',
  upload: 'M8 10.5v-8M4.8 5.5L8 2.3l3.2 3.2M2.5 10.5v3h11v-3',
  mark: 'M2.6 3v10M6.2 7.5V13M9.8 10.6V13M13.4 12.2v.8',
};

/** @param {keyof typeof PATHS} name */
export const icon = (name) =>
  svg('svg.icon', { viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: PATHS[name] }));
