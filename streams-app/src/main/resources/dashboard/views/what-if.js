// Tries other settings or one more loss beside the live figures, and applies the settings if asked.
import { hill } from '../charts/hill.js';
import { portfolioPath, request } from '../lib/api.js';
import { expire } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { booked, day } from '../lib/format.js';
import { activeRules, standings } from '../lib/limits.js';
import { live } from '../lib/live.js';
import { redraw } from '../lib/screen.js';
import { changedSettings, scalar, settingsDraft } from '../lib/setting-draft.js';
import { card, reason } from '../parts/card.js';
import { comparison } from '../parts/comparison.js';
import { doubts } from '../parts/doubts.js';
import { field, input, outcome, readBack, submitting } from '../parts/form.js';
import { isGroup } from '../parts/group.js';
import { limits } from '../parts/limits.js';
import { settingEditors } from '../parts/setting-editor.js';
import { notSaved } from '../parts/settings-conflict.js';

/** @import {Assessment, Portfolio, SettingsSources} from '../lib/types.js' */
/** @typedef {{rule: string, amount: number | null, occurred_at: string | null, reason: string | null}} Breach */
/** @typedef {{settings: Record<string, unknown>, claims: object[]}} Question */

/**
 * @typedef {object} Trial
 * @property {string} name
 * @property {string} etag of the settings that the trial began with
 * @property {import('../lib/setting-draft.js').SettingsDraft} settings
 * @property {{amount: string, date: string}} loss
 * @property {string | null} busy what is under way
 * @property {Record<string, import('../parts/form.js').Outcome>} outcomes by what was asked
 * @property {{question: Question, now: Assessment, tried: Assessment}} [answer]
 * @property {{question: Question, all: Breach[]}} [breaches]
 */

const USUAL = ['window', 'inflation', 'capital', 'premium_per_year', 'capital_as_of', 'tail', 'reinsurance'];
/** These change no figure, or delete claims when applied. */
const NOT_TRIED = ['rules', 'accept_doubts', 'retention'];

/** @type {Trial | null} */
let current = null;
addEventListener('hashchange', () => {
  current = null;
});

/** @param {SettingsSources} sources @returns {Trial} */
function start({ portfolio, keys, effective, etag }) {
  const ordered = [...new Set([...USUAL, ...keys])].filter((key) => keys.includes(key) && !NOT_TRIED.includes(key));
  const settings = settingsDraft(ordered, effective);
  return { name: portfolio, etag, settings, loss: { amount: '', date: '' }, busy: null, outcomes: {} };
}

/** @param {Trial} trial @returns {Question} */
const questionOf = ({ settings, loss: { amount, date } }) => ({
  settings: changedSettings(settings),
  claims: amount.trim() === '' ? [] : [{ amount: scalar(amount), ...(date && { occurred_at: date }) }],
});

/** @param {Trial} trial @param {{question: Question}} answered */
const isCurrent = (trial, { question }) => JSON.stringify(question) === JSON.stringify(questionOf(trial));

/** @param {Trial} trial @param {string} what @param {(question: Question) => Promise<void>} work */
async function ask(trial, what, work) {
  if (trial.busy) return;
  Object.assign(trial, { busy: what, outcomes: {} });
  redraw();
  try {
    await work(questionOf(trial));
  } catch (error) {
    trial.outcomes[what] = notSaved(error, 'Start again, to try your change on the latest.');
  }
  trial.busy = null;
  redraw();
}

/** @param {Trial} trial */
const assess = (trial) =>
  ask(trial, 'assess', async (question) => {
    const tried = await request(portfolioPath(trial.name, '/what-if'), { method: 'POST', json: question });
    trial.answer = { question, tried, now: await request(portfolioPath(trial.name)) };
    requestAnimationFrame(() => document.querySelector('.answers')?.scrollIntoView({ block: 'nearest' }));
  });

/** @param {Trial} trial */
const reverse = (trial) =>
  ask(trial, 'reverse', async (question) => {
    const all = await request(portfolioPath(trial.name, '/what-if/reverse'), { method: 'POST', json: question });
    trial.breaches = { question, all };
  });

/** @param {Trial} trial */
const apply = (trial) =>
  ask(trial, 'apply', async ({ settings }) => {
    const change = { method: 'PUT', json: settings, etag: trial.etag };
    const sources = await request(portfolioPath(trial.name, '/settings'), change);
    const done = { failed: false, text: 'Applied. The portfolio is being assessed again.' };
    if (current === trial) current = { ...start(sources), outcomes: { apply: done } };
    expire((path) => path.includes('/settings'));
  });

/** @param {Trial} trial @param {SettingsSources} sources @param {Assessment} assessment */
function form(trial, sources, assessment) {
  const { settings, loss } = trial;
  const group = isGroup(assessment);
  const usual = settings.fields.filter(({ key }) => group || USUAL.includes(key));
  const others = settings.fields.filter((one) => !usual.includes(one));
  const reset = () => {
    current = null;
    redraw();
  };
  return h(
    'form',
    { onsubmit: submitting(() => assess(trial)) },
    card(
      { title: 'Try a change', help: 'Nothing is stored, and nobody is alerted.' },
      !group &&
        h(
          'div.fields.settings',
          field('One more loss of', input(loss, 'amount'), [
            readBack(loss.amount),
            ' It uses up capital only if dated after “Capital as of”.',
          ]),
          field('Its loss date', input(loss, 'date', { type: 'date' }), 'Left blank, the window’s last day.'),
        ),
      settingEditors(settings, usual, sources.file),
      others.length > 0 && h('details', h('summary', 'Other settings'), settingEditors(settings, others, sources.file)),
      h(
        'div.actions.pinned',
        h('button.primary', trial.busy === 'assess' ? 'Assessing…' : 'Assess'),
        h('button', { type: 'button', onclick: reset }, 'Start again'),
        outcome(trial.outcomes.assess),
      ),
    ),
  );
}

/** @param {Trial} trial @param {Question} question */
function applying(trial, { settings, claims }) {
  const keys = Object.keys(settings);
  if (keys.length === 0) return null;
  if (!live.session?.can_write) return h('small', 'Applying these settings needs a token that may write.');
  return h(
    'div.actions',
    h('button', { type: 'button', onclick: () => apply(trial) }, 'Apply these settings'),
    h('small', `This changes ${keys.join(', ')}.`, claims.length > 0 && ' The extra loss is not stored.'),
  );
}

/** @param {Trial} trial @param {Portfolio} portfolio */
function answers(trial, { settings }) {
  const title = 'Now and what if';
  const { answer } = trial;
  const applied = outcome(trial.outcomes.apply);
  if (!answer) return card({ title }, reason('change something, then press Assess'), applied);
  const fresh = isCurrent(trial, answer);
  const watched = activeRules(settings).flatMap(({ measure }) => measure ?? []);
  // Only the monitor judges single claims and silence, so those rules would always read OK here.
  const judged = standings({ assessment: answer.tried, settings, diagnostics: {}, alerts: [] }).filter(
    ({ rule }) => rule.measure,
  );
  return [
    card(
      { title, help: 'Under each figure is its 95% interval.' },
      !fresh && h('p.notice.warning', 'The form has changed since these figures. Press Assess again.'),
      comparison(answer.now, answer.tried, watched),
      fresh && applying(trial, answer.question),
      applied,
    ),
    doubts(answer.tried, undefined, undefined, 'Doubts in the what-if'),
    judged.length > 0 && limits(judged, null, 'Limits in the what-if'),
  ];
}

/** @param {Trial} trial */
function breaking(trial) {
  const all = trial.breaches && isCurrent(trial, trial.breaches) ? trial.breaches.all : [];
  const dated = all.find((breach) => breach.occurred_at)?.occurred_at;
  const text = trial.busy === 'reverse' ? 'Searching…' : 'Find the sizes';
  const row = (/** @type {Breach} */ { rule, amount, reason: why }) =>
    h(
      'div',
      h('dt', rule),
      amount != null && h('dd.figure', h('strong', booked(amount))),
      why != null && h('dd.why', h('small', why)),
    );
  return card(
    {
      title: 'The claim that would breach each rule',
      help: `One more claim${dated ? ` on ${day(dated)}` : ''}, on top of any change in the form.`,
      controls: h('button', { type: 'button', onclick: () => reverse(trial) }, text),
    },
    all.length > 0 && h('dl.measures', all.map(row)),
    outcome(trial.outcomes.reverse),
  );
}

/** @param {Portfolio} portfolio @param {SettingsSources} sources */
export function whatIf(portfolio, sources) {
  if (current?.name !== sources.portfolio) current = start(sources);
  const trial = current;
  const group = isGroup(portfolio.assessment);
  const pick = (/** @type {number} */ threshold) => {
    trial.settings.typed.tail = { threshold: String(Number(threshold.toPrecision(4))), k: '', rule: '' };
    assess(trial);
    redraw();
  };
  return h(
    'div.columns.what-if',
    h('div.stack', form(trial, sources, portfolio.assessment)),
    h(
      'div.stack',
      !group && hill(portfolio, pick),
      h('div.stack.answers', { 'data-key': 'answers' }, answers(trial, portfolio)),
      !group && activeRules(portfolio.settings).length > 0 && breaking(trial),
    ),
  );
}
