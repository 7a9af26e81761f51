// The offline report, drawn from the data that `analyze --html` puts in the page.
import { ruin } from './charts/ruin.js';
import { setCatalogue } from './lib/catalogue.js';
import { h } from './lib/dom.js';
import { moment } from './lib/format.js';
import { activeRules, limitOf, standings } from './lib/limits.js';
import { ABSENT, leadingVar } from './lib/measures.js';
import { choice, link } from './lib/route.js';
import { show } from './lib/screen.js';
import { answer } from './parts/answer.js';
import { bridge, comingYear } from './parts/bridge.js';
import { diagnostics } from './parts/diagnostics.js';
import { doubts } from './parts/doubts.js';
import { frame } from './parts/frame.js';
import { groupCards, isGroup, shares } from './parts/group.js';
import { portfolioHeading } from './parts/heading.js';
import { largest } from './parts/largest.js';
import { layers } from './parts/layers.js';
import { limits } from './parts/limits.js';
import { allMeasures, keyMeasures } from './parts/measures.js';
import { notes } from './parts/notes.js';
import { portfolioTable } from './parts/portfolio-table.js';
import { reinsurance } from './parts/reinsurance.js';
import { verdict } from './parts/verdict.js';

/** @import {CatalogueEntry} from './lib/catalogue.js' */
/** @import {Portfolio, Row} from './lib/types.js' */

/** @type {{files: string[], accounts: string[], written_at: string, catalogue: CatalogueEntry[], portfolios: (Omit<Portfolio, 'alerts'> & Pick<Row, 'state'>)[]}} */
const report = JSON.parse(document.getElementById('data')?.textContent ?? '');
setCatalogue(report.catalogue);
const portfolios = report.portfolios.map((portfolio) => ({ ...portfolio, alerts: [] }));
const rows = portfolios.map(rowOf);

/**
 * A report sees no events, so only the rules on measures can be judged.
 * @param {Portfolio} portfolio
 */
function judged(portfolio) {
  return standings(portfolio).filter(({ rule }) => rule.measure);
}

/** @param {Portfolio} portfolio @returns {Row} */
function rowOf(portfolio) {
  const { portfolio: name, claims, currency, members, measures, doubts: doubted = [] } = portfolio.assessment;
  /** @param {string} measure */
  function headline(measure) {
    const ceilings = activeRules(portfolio.settings).filter((rule) => rule.measure === measure && rule.above != null);
    return {
      ...(measures[measure] ?? ABSENT),
      measure,
      limit: ceilings.length ? Math.min(...ceilings.map(limitOf)) : null,
    };
  }
  return {
    portfolio: name,
    claims,
    currency,
    state: portfolio.state,
    doubts: doubted,
    members,
    annual_var: headline(leadingVar(measures)),
    ruin: headline(headline('ruin_1y').limit == null && headline('net_ruin_1y').limit != null ? 'net_ruin_1y' : 'ruin_1y'),
  };
}

/** @param {Portfolio} portfolio */
const page = (portfolio) => [
  portfolioHeading(portfolio.assessment, rowOf(portfolio).state),
  doubts(portfolio.assessment),
  comingYear(portfolio),
  answer(portfolio),
  limits(judged(portfolio)),
  reinsurance(portfolio),
  notes(portfolio),
  bridge(portfolio),
  h('div.columns.wide', ruin(portfolio), largest(portfolio)),
  h('div.columns', layers(portfolio), keyMeasures(portfolio)),
  h('h2.part', 'Diagnostics'),
  diagnostics(portfolio),
  h('h2.part', 'Measures'),
  allMeasures(portfolio),
];

/** @param {Portfolio} group */
const groupPage = (group) => [
  portfolioHeading(group.assessment, rowOf(group).state),
  doubts(group.assessment),
  answer(group),
  limits(judged(group)),
  h('div.columns.wide', shares(group.assessment), keyMeasures(group)),
  notes(group),
  h('h2.part', 'Measures'),
  allMeasures(group),
];

const overview = () => [
  verdict(rows),
  groupCards(rows, (name) => portfolios.find(({ assessment }) => assessment.portfolio === name)?.assessment),
  portfolioTable(rows.filter((row) => !isGroup(row))),
];

show(() => {
  const open =
    portfolios.length === 1
      ? portfolios[0]
      : portfolios.find(({ assessment }) => assessment.portfolio === choice('name'));
  const nav = portfolios.length > 1 && h('a', { href: link(''), 'aria-current': !open && 'page' }, 'All portfolios');
  const origin = h('small', `Written ${moment(report.written_at)} from ${report.accounts.join('; ')}.`);
  frame({ nav, tools: h('span.muted', 'Report') }, [open ? (isGroup(open.assessment) ? groupPage : page)(open) : overview(), origin]);
  document.title = `${open?.assessment.portfolio ?? 'Portfolios'} · Tailwatch report`;
});
