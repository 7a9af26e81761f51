// The connection to the monitor, and what every page needs from it.
import { request } from './api.js';
import { expire } from './cache.js';
import { setCatalogue } from './catalogue.js';
import { redraw } from './screen.js';

/** @import {Alert, Row, Session, Status} from './types.js' */

/** The server speaks at least every 5 seconds, so this much silence is a dead line. */
const SILENCE_MILLIS = 15_000;
const RETRY_MILLIS = 2000;

export const live = {
  /** @type {'connecting' | 'live' | 'lost'} */
  connection: 'connecting',
  /** @type {Session | null} */
  session: null,
  /** @type {Status | null} */
  status: null,
  /** @type {Map<string, Row> | null} */
  rows: null,
  /**
   * The latest change of state that came while the page was open.
   * @type {Alert | null}
   */
  news: null,
  /** When the server last spoke, by this machine's clock. */
  heard: 0,
  /**
   * Since when more has been waiting than a few seconds would clear.
   * @type {number | null}
   */
  behindSince: null,
};

/** @type {EventSource | null} */
let source = null;
let timer = 0;
let clockError = 0;

/**
 * Changes that came while the rows were loading, which the answer may be too old to hold.
 * @type {any[] | null}
 */
let meanwhile = null;

/** By the server's clock, which stamped everything that the page calls recent or old. */
export const now = () => Date.now() + clockError;

/** Connects, or connects anew. */
export async function connect() {
  hangUp();
  try {
    live.session = await request('api/session');
  } catch {
    lose();
    return;
  }
  redraw();
  // A browser allows six connections to a host, so tabs out of sight give theirs up.
  if (!live.session?.can_read || document.hidden) return;
  hangUp();
  source = new EventSource('api/events');
  source.onopen = reload;
  source.onerror = lose;
  timer = setTimeout(lose, SILENCE_MILLIS);
  for (const [name, handle] of Object.entries({ status, portfolios, diagnostics, alert, reset: reload })) {
    source.addEventListener(name, ({ data }) => handle(JSON.parse(data)));
  }
}

export function hangUp() {
  source?.close();
  clearTimeout(timer);
}

function lose() {
  hangUp();
  live.connection = 'lost';
  // Nothing could now take an all-clear back, so none is left standing.
  for (const row of live.rows?.values() ?? []) {
    const state = row.state === 'ok' ? 'unknown' : row.state;
    Object.assign(row, { state, stale: true, cause: 'The connection to the monitor is lost.' });
  }
  timer = setTimeout(connect, RETRY_MILLIS);
  redraw();
}

async function reload() {
  /** @type {any[]} */
  const changes = [];
  meanwhile = changes;
  expire(() => true);
  /** @type {[Row[]?, any?]} */
  const [rows, catalogue] = await Promise.all([request('api/overview'), request('api/measures')]).catch(() => []);
  if (meanwhile !== changes) return;
  meanwhile = null;
  if (!rows) {
    lose();
    return;
  }
  setCatalogue(catalogue);
  live.rows = new Map(rows.map((row) => [row.portfolio, row]));
  changes.forEach(portfolios);
  redraw();
}

/** @param {Status} next */
function status(next) {
  clearTimeout(timer);
  timer = setTimeout(lose, SILENCE_MILLIS);
  clockError = Date.parse(next.now) - Date.now();
  if (next.rejected !== live.status?.rejected) expire((path) => path.startsWith('api/rejects'));
  const behindSince = next.lag > 5 * next.rate ? (live.behindSince ?? Date.now()) : null;
  Object.assign(live, { status: next, connection: 'live', heard: Date.now(), behindSince });
  redraw();
}

/** @param {string} path */
const nameIn = (path) => new URL(path, document.baseURI).searchParams.get('name') ?? '';

/** @param {{changed: Row[], removed: string[]}} event */
function portfolios(event) {
  meanwhile?.push(event);
  event.changed.forEach((row) => live.rows?.set(row.portfolio, row));
  event.removed.forEach((name) => live.rows?.delete(name));
  const names = new Set(event.changed.map((row) => row.portfolio));
  expire((path) => names.has(nameIn(path)) && !path.includes('/diagnostics?'));
}

/** @param {string[]} names */
function diagnostics(names) {
  expire((path) => names.includes(nameIn(path)) && path.includes('/diagnostics?'));
}

/** @param {Alert} change */
function alert(change) {
  live.news = change;
  expire((path) => path.startsWith('api/alerts'));
}
