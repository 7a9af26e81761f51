// The JSON that the pages read. openapi.json describes each field.

/** @typedef {{value: number | null, lower: number | null, upper: number | null, reason: string | null, infinite?: boolean}} Measure */
/** @typedef {{claim_id: string, source?: string | null, occurred_at: string | null, amount: number, amount_before?: number | null}} Claim */
/** @typedef {'critical' | 'warning' | 'past' | 'unknown' | 'no_rules' | 'ok' | 'resolved'} State `past` is past a limit with no alert to grade it */

/**
 * @typedef {object} Assessment
 * @property {string} portfolio
 * @property {string | null} as_of
 * @property {string | null} window_from
 * @property {number} claims
 * @property {number} nil_claims
 * @property {number} outside_window
 * @property {number} total
 * @property {string | null} currency
 * @property {number | null} threshold
 * @property {number} exceedances
 * @property {Claim[]} largest
 * @property {Record<string, Measure>} measures
 * @property {string[]} notes
 */

/** @typedef {{name: string, measure?: string, above?: number, below?: number, margin?: number | string, claim_beyond?: number | string, silent_for?: string, enabled?: boolean}} Rule */
/** @typedef {{name: string, retention: number, cover?: number | string}} Layer */
/** @typedef {{capital?: number, capital_as_of?: string, premium_per_year?: number, rules?: Rule[], layers?: Layer[]}} Settings */
/** @typedef {{portfolio: string, effective: Settings, override: Settings, file: Settings, measures: string[], refused: string | null}} SettingsSources */
/** @typedef {{id: string, portfolio: string, rule: string, measure: string, state: State, raised_at: string, as_of: string | null, summary: string, drivers: Claim[]}} Alert */
/** @typedef {{assessed_at: string, as_of: string | null, catching_up: boolean, measures: Record<string, Measure>}} HistoryPoint */
/** @typedef {{topic: string, partition: number, offset: number, rejected_at: string, cause: string, value: string | null, truncated: boolean}} Reject */
/** @typedef {{tokens_required: boolean, can_read: boolean, can_write: boolean}} Session */
/** @typedef {Measure & {measure: string, limit: number | null}} Headline */

/**
 * All that the page of one portfolio draws, live or in a report.
 * @typedef {{assessment: Assessment, settings: Settings, diagnostics: Record<string, any>, alerts: Alert[]}} Portfolio
 */

/**
 * @typedef {object} Row a portfolio at a glance; a report has no sparkline or time
 * @property {string} portfolio
 * @property {State} state
 * @property {number} claims
 * @property {string | null} currency
 * @property {Headline} annual_var
 * @property {Headline} ruin
 * @property {boolean} [catching_up]
 * @property {string} [assessed_at]
 * @property {number[]} [sparkline]
 */

/**
 * @typedef {object} Status
 * @property {number} applied
 * @property {number} ignored
 * @property {number} rejected
 * @property {number} lag
 * @property {boolean} lag_known
 * @property {number} rate
 * @property {number} catching_up
 * @property {number} open_alerts
 * @property {'starting' | 'restoring' | 'running' | 'waiting' | 'failed'} state
 * @property {string} detail
 * @property {string} now
 */

export {};
