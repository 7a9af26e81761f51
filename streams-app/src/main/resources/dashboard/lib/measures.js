// What each measure is called, and how it is written.
import { number, percent } from './format.js';

/** @import {Format} from './format.js' */
/** @import {Measure} from './types.js' */
/** @typedef {'money' | 'chance' | 'share' | 'number'} Unit */

/**
 * In a name, # stands for a number and * for a user's text.
 * @type {Record<string, [name: string, label: string, unit: Unit][]>}
 */
const GROUPS = {
  'A year’s total': [
    ['annual_var_#', 'Annual VaR $1%', 'money'],
    ['annual_es_#', 'Annual shortfall $1%', 'money'],
  ],
  Solvency: [
    ['ruin_1y', 'Ruin within a year', 'chance'],
    ['ruin_ultimate', 'Ruin ever', 'chance'],
    ['safety_loading', 'Safety loading', 'share'],
    ['lundberg_exponent', 'Lundberg exponent', 'number'],
  ],
  'One claim': [
    ['gpd_shape', 'Tail shape', 'number'],
    ['gpd_scale', 'Tail scale', 'money'],
    ['hill', 'Hill estimate', 'number'],
    ['shifted_hill', 'Shifted Hill estimate', 'number'],
    ['claim_var_#', 'Claim VaR $1%', 'money'],
    ['claim_es_#', 'Claim shortfall $1%', 'money'],
    ['hill_var_#', 'Claim VaR $1% by Hill', 'money'],
    ['tail_fit_statistic', 'Misfit of the generalised Pareto tail', 'number'],
    ['pareto_fit_statistic', 'Misfit of the Pareto tail', 'number'],
  ],
  Frequency: [
    ['claims_per_year', 'Claims a year', 'number'],
    ['dispersion', 'Dispersion of counts', 'number'],
    ['recent_exceedance_ratio', 'Large claims, last 90 days over before', 'number'],
  ],
  'A year’s largest loss': [
    ['return_level_#y', '$1-year return level', 'money'],
    ['extremal_index', 'Extremal index', 'number'],
    ['extremal_index_*', 'Extremal index by $1', 'number'],
  ],
  'Block maxima': [
    ['gev_shape', 'Shape of the maxima', 'number'],
    ['gev_return_level_#y', '$1-year return level by maxima', 'money'],
    ['record_probability', 'Chance that the next is a record', 'chance'],
  ],
  Premiums: [
    ['layer_premium_*', 'Net premium of layer $1', 'money'],
    ['premium_expected_value', 'Premium by expected value', 'money'],
    ['premium_standard_deviation', 'Premium by standard deviation', 'money'],
    ['premium_exponential_utility', 'Premium by exponential utility', 'money'],
    ['premium_*', 'Premium by $1', 'money'],
    ['credibility', 'Credibility', 'number'],
    ['credible_loss_ratio', 'Credible loss ratio', 'number'],
  ],
  'Near the largest claim': [
    ['near_max_count', 'Claims near the largest', 'number'],
    ['near_max_share', 'Share of claims near the largest', 'share'],
    ['near_extreme_index', 'Near-extreme index', 'number'],
    ['endpoint', 'Largest possible claim', 'money'],
    ['truncated_exponential_rate', 'Truncated exponential rate', 'number'],
    ['truncated_exponential_endpoint', 'Truncated exponential ceiling', 'money'],
  ],
  Trend: [
    ['yearly_growth', 'Growth a year', 'share'],
    ['record_trend', 'Trend from records', 'number'],
    ['frechet_trend', 'Fréchet trend', 'number'],
    ['yearly_forecast', 'Next year’s median total', 'money'],
    ['pml_#y', '$1-year probable maximum loss', 'money'],
  ],
  'Truncation and dependence': [
    ['truncated_index', 'Tail index allowing for truncation', 'number'],
    ['truncated_premium_*', 'Layer $1 allowing for truncation', 'money'],
    ['tail_dependence_*', 'Tail dependence, $1', 'number'],
    ['joint_exceedance_*_#', 'Both past their $2% level, $1', 'chance'],
  ],
};

const OTHER = 'Other';
export const GROUP_NAMES = [...Object.keys(GROUPS), OTHER];

const ENTRIES = Object.entries(GROUPS).flatMap(([group, entries]) =>
  entries.map(([name, label, unit]) => ({
    group,
    label,
    unit,
    pattern: new RegExp(`^${name.replace('*', '(.+)').replace('#', '([0-9.]+)')}$`, 's'),
  })),
);

/** @param {string} name @returns {{group: string, label: string, unit: Unit, format: Format}} */
export function describe(name) {
  const entry = ENTRIES.find(({ pattern }) => pattern.test(name));
  if (!entry) return { group: OTHER, label: name, unit: 'number', format: number };
  const { group, unit } = entry;
  return {
    group,
    unit,
    label: name.replace(entry.pattern, entry.label),
    format: unit === 'chance' || unit === 'share' ? percent : number,
  };
}

/** @type {Measure} */
export const ABSENT = {
  value: null,
  lower: null,
  upper: null,
  reason: 'these claims and settings have no such measure',
};

/**
 * The estimate as a number to compare, or null if there is none.
 * @param {Measure} measure
 */
export const size = ({ value, infinite }) => (infinite ? Infinity : value);

/** @param {string} name @param {Measure} measure */
export function valueText(name, { value, infinite }) {
  if (value == null) return infinite ? 'Infinite' : '–';
  const { unit, format } = describe(name);
  // A chance is reported as 0 when it is below what the method can resolve.
  return unit === 'chance' && value === 0 ? '<0.0001%' : format(value);
}

/**
 * Null if the measure has no interval, in which case it has a reason.
 * @param {string} name
 * @param {Measure} measure
 */
export function intervalText(name, { value, lower, upper, reason }) {
  const { format } = describe(name);
  if (lower == null && upper == null) return value == null || reason ? null : 'unbounded';
  if (lower === upper) return 'exact';
  if (upper == null) return `${format(/** @type {number} */ (lower))} or more`;
  return lower == null || (lower === 0 && upper > 0)
    ? `up to ${format(upper)}`
    : `${format(lower)} to ${format(upper)}`;
}

/**
 * The annual VaR that leads a page: the 99.5% one, or else the highest level set.
 * @param {Record<string, Measure>} measures
 */
export function leadingVar(measures) {
  const names = Object.keys(measures).filter((name) => name.startsWith('annual_var_'));
  return names.includes('annual_var_99.5') ? 'annual_var_99.5' : (names.at(-1) ?? 'annual_var_99.5');
}

/**
 * The return period of an annual VaR, such as 200 for 99.5%.
 * @param {string} name
 */
export const yearsOf = (name) => number(100 / (100 - Number(name.split('_')[2])));
