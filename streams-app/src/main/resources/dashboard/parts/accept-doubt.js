// Lets a person who has looked into a doubt carry on, and take that back.
import { portfolioPath, request } from '../lib/api.js';
import { expire } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { redraw } from '../lib/screen.js';
import { card } from './card.js';
import { outcome } from './form.js';
import { notSaved } from './settings-conflict.js';

/** @import {Doubt, Settings, SettingsSources} from '../lib/types.js' */

/** @type {{code: string, result: import('./form.js').Outcome} | null} */
let refusal = null;
let busy = false;
addEventListener('hashchange', () => {
  refusal = null;
});

/** @param {Settings} settings */
export const acceptedCodes = (settings) => [settings.accept_doubts ?? []].flat();

/** @param {string} portfolio @param {string} code */
async function accept(portfolio, code) {
  if (busy || !confirm(`Accept every “${code}” doubt of this portfolio, now and later? It will show as a note.`))
    return;
  const path = portfolioPath(portfolio, '/settings');
  [busy, refusal] = [true, null];
  redraw();
  try {
    // The list is replaced whole, so it must start from the latest.
    const { effective, etag } = await request(path);
    const codes = new Set(acceptedCodes(effective)).add(code);
    await request(path, { method: 'PUT', json: { accept_doubts: [...codes] }, etag });
  } catch (error) {
    refusal = { code, result: notSaved(error, 'Accept it again.') };
  }
  busy = false;
  expire((other) => other === path);
}

/** @param {SettingsSources} sources @param {Doubt} doubt */
export function acceptButton({ portfolio, effective }, { code }) {
  // A fault in the program cannot be accepted.
  if (code === 'failed') return false;
  if (acceptedCodes(effective).includes(code)) return h('small', 'Accepted. The portfolio is being assessed again.');
  const onclick = () => accept(portfolio, code);
  return (
    live.session?.can_write && [
      h('button', { type: 'button', 'aria-label': `Accept the doubt ${code}`, disabled: busy, onclick }, 'Accept'),
      outcome(refusal?.code === code ? refusal.result : null),
    ]
  );
}

/**
 * The part of the settings form that lists what was accepted.
 * @param {{accepted: string[]}} draft
 */
export function acceptedDoubts(draft) {
  const items = draft.accepted.map((code) => {
    const onclick = () => {
      draft.accepted = draft.accepted.filter((other) => other !== code);
      redraw();
    };
    return h('li.spread', h('code', code), h('button', { type: 'button', onclick }, 'Stop accepting'));
  });
  const help = 'Doubts of these kinds show as notes, and do not keep the portfolio from being OK.';
  return items.length > 0 && card({ title: 'Accepted doubts', help }, h('ul.stack', items));
}
