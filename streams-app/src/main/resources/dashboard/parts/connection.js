// Whether what the page shows can be trusted to be current.
import { failure } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { counted, moment, whole } from '../lib/format.js';
import { live } from '../lib/live.js';
import { icon } from './icon.js';

/** A burst is not worth a warning; a backlog that lasts this long is. */
const BEHIND_MILLIS = 5000;

const NOT_RUNNING = { starting: 'Starting', restoring: 'Restoring', waiting: 'Waiting', failed: 'Failed' };

/** @returns {{word: string, tone: 'ok' | 'unknown' | 'warning' | 'critical', text?: string}} */
function condition() {
  const { connection, status, heard, behindSince } = live;
  if (connection === 'lost') {
    return {
      word: 'Offline',
      tone: 'critical',
      text: `The connection to the monitor is lost${heard ? `, so these figures are from ${moment(heard)}` : ''}. Trying again…`,
    };
  }
  if (connection === 'connecting' || !status) return { word: 'Connecting', tone: 'unknown' };
  if (status.state !== 'running') {
    return {
      word: NOT_RUNNING[status.state],
      tone: status.state === 'failed' ? 'critical' : 'warning',
      text: `The monitor is not taking in all claims, so these figures may be stale. ${status.detail}`,
    };
  }
  if (status.stalls.length > 0) return { word: 'Stalled', tone: 'critical', text: `These figures are stale. ${status.stale}` };
  if (status.catching_up > 0) {
    return {
      word: 'Catching up',
      tone: 'warning',
      text: `Claims are still loading into ${counted(status.catching_up, 'portfolio')}. Figures are partial and alerts are held until they are in.`,
    };
  }
  if (behindSince && Date.now() - behindSince > BEHIND_MILLIS) {
    return {
      word: 'Behind',
      tone: 'warning',
      text: `These figures are stale: the monitor has ${whole(status.lag)} more to read from the feed.`,
    };
  }
  if (status.stale) return { word: 'Behind', tone: 'warning', text: `These figures are stale. ${status.stale}` };
  const why = failure();
  return why
    ? { word: 'Stale', tone: 'warning', text: `Part of this page could not be loaded. ${why}` }
    : { word: 'Live', tone: 'ok' };
}

export function connectionMark() {
  const { word, tone } = condition();
  return h(`span.connection.${tone}`, tone === 'ok' ? h('i') : icon(tone), word);
}

export function connectionBanner() {
  const { word, tone, text } = condition();
  return h(
    'div.banner',
    { role: 'status' },
    text && h(`p.notice.${tone}`, icon(tone), h('span', h('strong', `${word}. `), text)),
  );
}
