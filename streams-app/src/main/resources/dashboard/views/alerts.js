import { fetched } from '../lib/cache.js';
import { counted } from '../lib/format.js';
import { alertList } from '../parts/alert-list.js';
import { card, reason } from '../parts/card.js';
import { chosen, switcher } from '../parts/choices.js';
import { exportLink } from '../parts/export-link.js';
import { heading } from '../parts/heading.js';
import { paged } from '../parts/pager.js';

const FILTERS = { all: 'All changes', open: 'Open now' };

/** @param {string} [portfolio] */
const only = (portfolio) => (portfolio == null ? '' : `?${new URLSearchParams({ portfolio })}`);

/** @param {string} [portfolio] */
export const timelinePath = (portfolio) => `api/alerts/timeline${only(portfolio)}`;

/** @param {import('../lib/types.js').Status} status */
export const alertsPage = ({ open_alerts: open }) => [
  heading(
    open === 0 ? 'No open alerts' : counted(open, 'open alert'),
    'A warning means that the estimate is past a limit. Critical means that the evidence says the true value is.',
  ),
  timeline(),
];

/** @param {string} [portfolio] all of them if absent */
export function timeline(portfolio) {
  const openOnly = chosen('show', Object.keys(FILTERS)) === 'open';
  /** @type {import('../lib/types.js').Alert[] | undefined} */
  const alerts = fetched(openOnly ? `api/alerts${only(portfolio)}` : timelinePath(portfolio));
  const { shown, pager } = paged(alerts ?? []);
  return card(
    {
      title: 'Timeline',
      help: 'Each change of state, with the claims that drove it.',
      controls: [switcher('show', 'Show', FILTERS), exportLink('alerts', portfolio)],
    },
    alerts?.length === 0 ? reason(openOnly ? 'no alert is open' : 'no rule has raised an alert') : alertList(shown),
    pager,
  );
}
