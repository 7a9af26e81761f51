import { history } from '../charts/history.js';
import { ruin } from '../charts/ruin.js';
import { portfolioPath } from '../lib/api.js';
import { fetched } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { standings } from '../lib/limits.js';
import { live, now } from '../lib/live.js';
import { choice, link, portfolioLink } from '../lib/route.js';
import { acceptButton } from '../parts/accept-doubt.js';
import { answer } from '../parts/answer.js';
import { bridge, comingYear } from '../parts/bridge.js';
import { cause } from '../parts/cause.js';
import { chosen } from '../parts/choices.js';
import { claimLink, withClaimLinks } from '../parts/claim-link.js';
import { diagnostics } from '../parts/diagnostics.js';
import { doubts } from '../parts/doubts.js';
import { freshness } from '../parts/freshness.js';
import { isGroup, shares } from '../parts/group.js';
import { heading, portfolioHeading } from '../parts/heading.js';
import { icon } from '../parts/icon.js';
import { largest } from '../parts/largest.js';
import { layers } from '../parts/layers.js';
import { limits } from '../parts/limits.js';
import { allMeasures, keyMeasures } from '../parts/measures.js';
import { notes } from '../parts/notes.js';
import { reinsurance } from '../parts/reinsurance.js';
import { settingsChanges, settingsHistory } from '../parts/settings-history.js';
import { timeline, timelinePath } from './alerts.js';
import { settingsForm } from './settings.js';
import { whatIf } from './what-if.js';

/** @import {Portfolio} from '../lib/types.js' */

const TABS = {
  summary: 'Summary',
  diagnostics: 'Diagnostics',
  measures: 'Measures',
  'what-if': 'What if',
  alerts: 'Alerts',
  settings: 'Settings',
};

export function portfolioPage() {
  const name = choice('name') ?? '';
  const row = live.rows?.get(name);
  if (!row)
    return heading(name, [
      'No portfolio of this name has claims yet. It will appear here when one arrives. ',
      h('a', { href: link('') }, 'See all portfolios'),
      '.',
    ]);

  const assessment = fetched(portfolioPath(name));
  const sources = fetched(portfolioPath(name, '/settings'));
  const plots = fetched(portfolioPath(name, '/diagnostics'));
  const alerts = fetched(`api/alerts?${new URLSearchParams({ portfolio: name })}`);
  if (!assessment || !sources || !plots || !alerts) return h('p.loading', 'Loading…');

  const portfolio = { assessment, settings: sources.effective, diagnostics: plots, alerts, partial: row.catching_up || row.stale };
  const offered = Object.entries(TABS).filter(([key]) => key !== 'diagnostics' || !isGroup(assessment));
  const tab = chosen('tab', offered.map(([key]) => key));
  /** @type {Record<string, () => import('../lib/dom.js').Child>} */
  const content = {
    summary: () => (isGroup(assessment) ? groupSummary : summary)(portfolio),
    diagnostics: () => [
      diagnostics(portfolio),
      h('small', 'While claims keep coming, these charts are computed twice a minute.'),
    ],
    measures: () => allMeasures(portfolio),
    'what-if': () => whatIf(portfolio, sources),
    alerts: () => timeline(name),
    settings: () => [settingsForm(sources, assessment), settingsHistory(name)],
  };
  const tabs = offered.map(([key, label]) =>
    h('a', { href: portfolioLink(name, key === 'summary' ? '' : key), 'aria-current': key === tab && 'page' }, label),
  );
  return [
    portfolioHeading(assessment, row.state, freshness(row, now(), 'Assessed ')),
    cause(row),
    doubts(assessment, (doubt) => acceptButton(sources, doubt), (code, text) => withClaimLinks(isGroup(assessment) ? '' : name, code, text)),
    h('nav.tabs', { 'aria-label': 'Portfolio', 'data-key': 'tabs' }, tabs),
    h('div.stack', { 'data-key': tab }, content[tab]()),
  ];
}

/** @param {Portfolio} portfolio */
function summary(portfolio) {
  const name = portfolio.assessment.portfolio;
  const { capital, premium_per_year: premium } = portfolio.settings;
  const href = portfolioLink(name, 'settings');
  const edit = h('a', { href }, 'Edit capital and limits');
  return [
    comingYear(portfolio),
    answer(portfolio),
    (capital == null || premium == null) &&
      h(
        'p.notice.none',
        icon('note'),
        h('span', h('a', { href }, 'Set capital and premium'), ' to see the chance of ruin and the capital needed.'),
      ),
    limits(standings(portfolio), edit),
    reinsurance(portfolio),
    notes(portfolio),
    bridge(portfolio),
    h(
      'div.columns.wide',
      history(
        portfolio,
        fetched(portfolioPath(name, '/history')),
        fetched(timelinePath(name)) ?? [],
        settingsChanges(name) ?? [],
      ),
      largest(portfolio, (claim) => claimLink(name, claim)),
    ),
    h('div.columns.wide', ruin(portfolio), h('div.stack', layers(portfolio), keyMeasures(portfolio))),
  ];
}

/** @param {Portfolio} group */
function groupSummary(group) {
  const name = group.assessment.portfolio;
  return [
    answer(group),
    limits(standings(group), h('a', { href: portfolioLink(name, 'settings') }, 'Edit own funds and limits')),
    h('div.columns.wide', shares(group.assessment), keyMeasures(group)),
    notes(group),
    history(group, fetched(portfolioPath(name, '/history')), fetched(timelinePath(name)) ?? [], settingsChanges(name) ?? []),
  ];
}
