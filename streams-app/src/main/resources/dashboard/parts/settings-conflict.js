// Someone else changed the settings between their being read and saved.
import { settingText } from '../lib/setting-draft.js';
import { failed } from './form.js';

/**
 * @typedef {object} Conflict
 * @property {{key: string, from: unknown, to: unknown}[]} [changes]
 * @property {import('../lib/types.js').SettingsSources} settings as they are now
 */

/** @param {unknown} error of a request @returns {Conflict | undefined} */
export const conflictOf = (error) => /** @type {{conflict?: Conflict}} */ (error).conflict;

/**
 * Why settings were not saved. The server's words for a conflict are written for programs.
 * @param {unknown} error
 * @param {string} remedy for a conflict
 * @returns {import('./form.js').Outcome}
 */
export function notSaved(error, remedy) {
  const conflict = conflictOf(error);
  if (!conflict) return failed(error);
  const changes = (conflict.changes ?? []).map(
    ({ key, from, to }) => `${key} from ${settingText(from)} to ${settingText(to)}`,
  );
  const what = changes.length > 0 ? `: ${changes.join('; ')}` : '';
  return { failed: true, text: `Not saved. Someone else has changed these settings meanwhile${what}. ${remedy}` };
}
