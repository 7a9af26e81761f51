import { counted, whole } from '../lib/format.js';
import { isGroup } from './group.js';
import { heading } from './heading.js';

/** @param {import('../lib/types.js').Row} row */
const isDoubted = (row) => row.state === 'unknown' && row.doubts.length > 0;

/**
 * The state of the whole book in a sentence. It is never an all-clear while a portfolio is unjudged or in doubt.
 * @param {import('../lib/types.js').Row[]} rows
 */
export function verdict(rows) {
  /** @param {string} state */
  const count = (state) => rows.filter((row) => (isDoubted(row) ? 'doubted' : row.state === 'unknown' && row.stale ? 'stale' : row.state) === state).length;
  const [troubled, fine] = [count('critical') + count('warning') + count('past') + count('doubted') + count('stale'), count('ok')];
  const kinds = rows.some(isGroup) ? 'portfolios and groups' : 'portfolios';
  const of = (/** @type {number} */ some) =>
    rows.length === 1
      ? 'The portfolio'
      : some === rows.length
        ? `All ${whole(some)} ${kinds}`
        : `${whole(some)} of ${whole(rows.length)} ${kinds}`;
  const title =
    troubled > 0
      ? `${of(troubled)} ${troubled === 1 ? 'needs' : 'need'} attention`
      : fine > 0
        ? `${of(fine)} ${fine === 1 ? 'is' : 'are'} within limits`
        : `${counted(rows.filter((row) => !isGroup(row)).length, 'portfolio')}, ${count('unknown') > 0 ? 'not yet judged' : 'with no limits set'}`;
  const words = {
    critical: 'critical',
    warning: 'on warning',
    past: 'past a limit',
    doubted: 'in doubt',
    stale: 'not current',
    unknown: 'not yet judged',
    no_rules: 'without limits',
    ok: 'within limits',
  };
  const parts = Object.entries(words).filter(([state]) => count(state) > 0);
  const claims = counted(
    rows.reduce((sum, row) => sum + (isGroup(row) ? 0 : row.claims), 0),
    'claim',
  );
  return heading(
    title,
    parts.length > 1
      ? `${parts.map(([state, text]) => `${whole(count(state))} ${text}`).join(', ')}. From ${claims}.`
      : `From ${claims}.`,
  );
}
