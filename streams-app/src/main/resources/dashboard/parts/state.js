import { h } from '../lib/dom.js';
import { icon } from './icon.js';

/** @import {State} from '../lib/types.js' */

/**
 * Worst first.
 * @type {Record<State, {word: string, tone: 'critical' | 'warning' | 'unknown' | 'none' | 'ok', meaning: string}>}
 */
export const STATES = {
  critical: { word: 'Critical', tone: 'critical', meaning: 'The evidence says that the true value is past a limit' },
  warning: { word: 'Warning', tone: 'warning', meaning: 'The estimate has crossed a limit' },
  past: { word: 'Past limit', tone: 'warning', meaning: 'The estimate is past a limit' },
  unknown: { word: 'Unknown', tone: 'unknown', meaning: 'The figures are in doubt or not current, or a rule cannot be judged yet' },
  no_rules: { word: 'No limits', tone: 'none', meaning: 'No rule watches this portfolio' },
  ok: { word: 'OK', tone: 'ok', meaning: 'Within limits' },
  resolved: { word: 'Resolved', tone: 'ok', meaning: 'The alert is over' },
};

const ORDER = Object.keys(STATES);

/**
 * Lower is worse.
 * @param {State} state
 */
export const rank = (state) => ORDER.indexOf(state);

/** @param {State} state */
export function badge(state) {
  const { word, tone, meaning } = STATES[state];
  return h(`span.badge.${tone}`, { title: meaning }, icon(tone), word);
}
