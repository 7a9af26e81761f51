import { fetched } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { counted, moment, whole } from '../lib/format.js';
import { card, reason } from '../parts/card.js';
import { exportLink } from '../parts/export-link.js';
import { heading } from '../parts/heading.js';
import { paged } from '../parts/pager.js';

/** @import {Reject, Status} from '../lib/types.js' */

const BYTES_SHOWN = 600;

/** @param {Status} status */
export function rejectsPage({ rejected, applied, ignored }) {
  /** @type {Reject[] | undefined} */
  const rejects = fetched('api/rejects');
  const { shown, pager } = paged(rejects ?? []);
  return [
    heading(
      rejected === 0 ? 'No rejected records' : counted(rejected, 'rejected record'),
      `Every input is accounted for: ${whole(applied)} applied, ${whole(ignored)} ignored as repeats or stale versions, ${whole(rejected)} rejected.`,
    ),
    card(
      {
        title: 'Recent rejects',
        help: 'Each is kept on the rejects topic. Mend it and send it again.',
        controls: exportLink('rejects'),
      },
      rejects?.length === 0 ? reason('every record so far could be read') : h('ol.rejects', shown.map(row)),
      pager,
    ),
  ];
}

/** @param {Reject} reject */
function row({ topic, partition, offset, rejected_at: at, cause, value, truncated }) {
  const place = `${topic}, partition ${partition}, offset ${offset}`;
  return h(
    'li',
    { 'data-key': place },
    h('p', cause),
    h('small', `${moment(at)} · ${place}`),
    value && h('pre', original(value, truncated)),
  );
}

/** @param {string} base64 @param {boolean} truncated */
function original(base64, truncated) {
  const bytes = atob(base64);
  const start = new TextDecoder().decode(Uint8Array.from(bytes.slice(0, BYTES_SHOWN), (byte) => byte.charCodeAt(0)));
  return start.replace(/[^\P{C}\n\t]/gu, '\uFFFD') + (truncated || bytes.length > BYTES_SHOWN ? '…' : '');
}
