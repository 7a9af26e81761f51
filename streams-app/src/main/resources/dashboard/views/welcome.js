import { h } from '../lib/dom.js';
import { counted } from '../lib/format.js';
import { live } from '../lib/live.js';
import { link } from '../lib/route.js';
import { card } from '../parts/card.js';
import { heading } from '../parts/heading.js';
import { icon } from '../parts/icon.js';

/**
 * What an empty monitor shows.
 * @param {import('../lib/types.js').Status} status
 */
export function welcome({ rejected }) {
  const today = new Date().toISOString().slice(0, 10);
  const claim = `{"claim_id": "C-1", "portfolio": "motor",\n       "occurred_at": "${today}", "amount": 12500}`;
  const token = live.session?.tokens_required ? '  -H "Authorization: Bearer $WRITE_TOKEN" \\\n' : '';
  const curl = `curl ${new URL('api/claims', document.baseURI)} \\\n${token}  -H 'Content-Type: application/json' \\\n  -d '${claim}'`;
  return [
    heading(
      'Send the first claim',
      'Tailwatch says when the tail of a portfolio has become too heavy for its capital. This page fills in as claims arrive.',
    ),
    rejected > 0 &&
      h(
        'p.notice.warning',
        icon('warning'),
        h(
          'span',
          `${counted(rejected, 'record')} arrived but could not be read. `,
          h('a', { href: link('rejects') }, 'See why'),
          '.',
        ),
      ),
    h(
      'div.columns',
      card(
        { title: 'From a file', help: 'CSV, Excel or JSON lines, with a column of amounts and one of loss dates.' },
        h('p', h('a.button.primary', { href: link('load') }, icon('upload'), 'Load a claims file')),
        h('p.muted', 'Or, from a terminal:'),
        h('pre', 'tailwatch ingest claims.csv'),
      ),
      card(
        { title: 'From a claims system', help: 'Post JSON, or write the same JSON to the claims topic in Kafka.' },
        h('pre', curl),
      ),
    ),
    h(
      'p.muted',
      'No claims at hand? ',
      h('code', 'tailwatch demo'),
      ' runs a simulated book in which a catastrophe strikes.',
    ),
  ];
}
