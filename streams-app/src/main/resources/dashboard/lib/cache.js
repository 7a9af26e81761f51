// Views ask for what they show as they draw. Events mark it out of date, and the next drawing loads it again.
import { request } from './api.js';
import { redraw } from './screen.js';

/** However fast claims come, one path is loaded at most this often. */
const REST_MILLIS = 800;
const RETRY_MILLIS = 3000;

/** @typedef {{data?: any, error?: string, stale: boolean, busy: boolean, used: boolean}} Entry */

/** @type {Map<string, Entry>} */
const entries = new Map();

/**
 * The latest answer for a path; undefined until there is one.
 * @param {string} path
 * @returns {any}
 */
export function fetched(path) {
  const entry = entries.get(path) ?? { stale: true, busy: false, used: true };
  entries.set(path, entry);
  entry.used = true;
  if (entry.stale && !entry.busy) load(path, entry);
  return entry.data;
}

/** @param {string} path @param {Entry} entry */
async function load(path, entry) {
  Object.assign(entry, { stale: false, busy: true });
  try {
    Object.assign(entry, { data: await request(path), error: undefined });
  } catch (error) {
    Object.assign(entry, { error: /** @type {Error} */ (error).message, stale: true });
  }
  redraw();
  const rested = () => {
    entry.busy = false;
    if (entry.stale) redraw();
  };
  setTimeout(rested, entry.error ? RETRY_MILLIS : REST_MILLIS);
}

/** @param {(path: string) => boolean} matches */
export function expire(matches) {
  entries.forEach((entry, path) => (entry.stale ||= matches(path)));
  redraw();
}

/** Forgets what the last drawing did not ask for. */
export function sweep() {
  for (const [path, entry] of entries) {
    if (!entry.used) entries.delete(path);
    entry.used = false;
  }
}

/** Why something on the page could not be loaded. */
export const failure = () => [...entries.values()].find(({ error, used }) => error && used)?.error;
