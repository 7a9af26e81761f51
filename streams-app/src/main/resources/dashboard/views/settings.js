import { portfolioPath, request } from '../lib/api.js';
import { expire } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { activeRules } from '../lib/limits.js';
import { live } from '../lib/live.js';
import { redraw } from '../lib/screen.js';
import { changedSettings, confirmsRetention, settingsDraft } from '../lib/setting-draft.js';
import { acceptedCodes, acceptedDoubts } from '../parts/accept-doubt.js';
import { card, reason } from '../parts/card.js';
import { field, input, outcome, readBack, submitting } from '../parts/form.js';
import { isGroup } from '../parts/group.js';
import { draftOf, ruleEditor, ruleOf } from '../parts/rule-editor.js';
import { settingCards } from '../parts/setting-editor.js';
import { conflictOf, notSaved } from '../parts/settings-conflict.js';
import { signIn } from './sign-in.js';

/** @import {Assessment, SettingsSources} from '../lib/types.js' */

/**
 * What is being typed, until it is saved or the reader leaves the form.
 * @type {ReturnType<typeof start> | null}
 */
let current = null;
addEventListener('hashchange', () => (current = null));

/** @param {SettingsSources} sources */
function start(sources) {
  const { capital, capital_as_of: asOf, premium_per_year: premium, ...rest } = sources.effective;
  const values = {
    capital: String(capital ?? ''),
    capital_as_of: String(asOf ?? ''),
    premium_per_year: String(premium ?? ''),
    own_funds: String(rest.own_funds ?? ''),
  };
  const rules = activeRules(rest).map(draftOf);
  /** @type {import('../parts/form.js').Outcome | null} */
  const result = sources.refused
    ? { failed: true, text: `The last change on the settings topic was refused: ${sources.refused}` }
    : null;
  return {
    sources,
    values,
    rules,
    accepted: acceptedCodes(rest),
    others: settingsDraft(
      sources.keys.filter((key) => !(key in values) && key !== 'rules' && key !== 'accept_doubts'),
      rest,
    ),
    result,
    busy: false,
    conflict: /** @type {import('../parts/settings-conflict.js').Conflict | undefined} */ (undefined),
    saved: { values: { ...values }, rules: JSON.stringify(rules.map(ruleOf)) },
  };
}

/**
 * Only what the reader changed, so that every other key still follows the settings file.
 * @param {ReturnType<typeof start>} draft
 */
function changes({ values, rules, accepted, others, saved, sources }) {
  /** @type {Record<string, unknown>} */
  const changed = changedSettings(others);
  for (const [key, text] of Object.entries(values)) {
    if (text !== saved.values[/** @type {keyof typeof values} */ (key)])
      changed[key] = text === '' ? null : key === 'capital_as_of' ? text : Number(text);
  }
  const kept = rules.map(ruleOf);
  // A rule of the file's defaults applies until one of the same name switches it off.
  const dropped = (sources.file.rules ?? []).filter(({ name }) => !kept.some((rule) => rule.name === String(name)));
  if (JSON.stringify(kept) !== saved.rules)
    changed.rules = [...kept, ...dropped.map(({ name }) => ({ name, enabled: false }))];
  if (accepted.length !== acceptedCodes(sources.effective).length) changed.accept_doubts = accepted;
  return changed;
}

/**
 * @param {ReturnType<typeof start>} draft
 * @param {{method: string, json?: object, etag?: string}} change
 * @param {string} text what to say when it is done
 */
async function send(draft, change, text) {
  if (draft.busy || !confirmsRetention({ ...change.json })) return;
  Object.assign(draft, { busy: true, result: null, conflict: undefined });
  redraw();
  const path = portfolioPath(draft.sources.portfolio, '/settings');
  try {
    const next = { ...start(await request(path, { etag: draft.sources.etag, ...change })), result: { failed: false, text } };
    if (current === draft) current = next;
    expire((other) => other.includes('/settings'));
  } catch (error) {
    const result = notSaved(error, 'Load the latest and edit again, or save the fields you changed over them.');
    Object.assign(draft, { busy: false, result, conflict: conflictOf(error) });
    redraw();
  }
}

/** @param {SettingsSources} sources @param {Assessment} assessment */
export function settingsForm(sources, assessment) {
  if (!live.session?.can_write) return signIn(true);
  const draft = (current ??= start(sources));
  const { file, override } = draft.sources;
  const unit = assessment.currency ? ` (${assessment.currency})` : '';

  /**
   * @param {keyof typeof draft.values} key
   * @param {string} label
   * @param {string} hint
   * @param {object} attributes
   */
  const setting = (key, label, hint, attributes) =>
    field(
      label,
      input(draft.values, key, attributes),
      draft.values[key] === '' && file[key] != null
        ? `Left blank, the settings file’s ${file[key]} applies.`
        : (readBack(draft.values[key]) ?? hint),
    );

  /** @param {typeof draft.rules} rules */
  const setRules = (rules) => {
    draft.rules = rules;
    redraw();
  };
  const group = isGroup(assessment);
  const usual = group ? { measure: 'solvency_ratio', below: 1 } : { measure: 'ruin_1y', above: 0.005 };
  const add = () =>
    setRules([
      ...draft.rules,
      draftOf(draft.rules.length ? { name: '', measure: usual.measure } : { name: 'solvency', ...usual }),
    ]);
  const amount = { type: 'number', step: 'any', min: 0 };
  const revert = () =>
    confirm('Drop every change made to this portfolio since the settings file?') &&
    send(draft, { method: 'DELETE' }, 'The settings file applies again.');

  const save = (etag = draft.sources.etag) =>
    send(draft, { method: 'PUT', json: changes(draft), etag }, 'Saved. The portfolio is being assessed again.');
  const latest = draft.conflict?.settings;
  const loadLatest = () => {
    current = latest ? start(latest) : null;
    redraw();
  };

  return h(
    'form.stack',
    { onsubmit: submitting(() => save()) },
    group ? card(
      { title: 'Own funds', help: 'The members are in the settings file.' },
      h('div.columns.three', setting('own_funds', `Own funds${unit}`, 'What the solvency ratio sets against the risk capital.', amount)),
    ) : card(
      { title: 'Capital and premium', help: 'The chance of ruin needs both, in the same unit as the claims.' },
      h(
        'div.columns.three',
        setting('capital', `Capital${unit}`, 'What can be lost before ruin.', amount),
        setting('premium_per_year', `Premium a year${unit}`, 'What is left to pay claims, after expenses.', amount),
        setting('capital_as_of', 'Capital as of (optional)', 'Premium and claims after this date move it.', {
          type: 'date',
        }),
      ),
    ),
    card(
      {
        title: 'Rules',
        help: 'Each raises an alert when its limit is crossed, and resolves it once the estimate is back.',
        controls: h('button', { type: 'button', onclick: add }, 'Add a rule'),
      },
      draft.rules.length === 0
        ? reason('no rule watches this portfolio')
        : h(
            'ul.rules',
            draft.rules.map((rule) =>
              ruleEditor(rule, sources.measures, assessment, () =>
                setRules(draft.rules.filter((other) => other !== rule)),
              ),
            ),
          ),
    ),
    acceptedDoubts(draft),
    settingCards(draft.others, file),
    h(
      'div.actions.pinned',
      { 'data-key': 'actions' },
      h('button.primary', draft.busy ? 'Saving…' : 'Save'),
      Object.keys(override).length > 0 &&
        h('button', { type: 'button', onclick: revert }, 'Revert to the settings file'),
      latest && [
        h('button', { type: 'button', onclick: loadLatest }, 'Load the latest'),
        h('button', { type: 'button', onclick: () => save(latest.etag) }, 'Save mine over them'),
      ],
      outcome(draft.result),
    ),
  );
}
