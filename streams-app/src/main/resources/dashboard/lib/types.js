// The JSON that the pages read. openapi.json describes each field.

/**
 * @typedef {object} Measure
 * @property {number | null} value
 * @property {number | null} lower
 * @property {number | null} upper
 * @property {string | null} reason
 * @property {boolean} [infinite]
 */
/**
 * @typedef {object} Claim
 * @property {string} claim_id
 * @property {string | null} [source]
 * @property {string | null} occurred_at
 * @property {number} amount
 * @property {number | null} [amount_before]
 */
/**
 * @typedef {'critical' | 'warning' | 'past' | 'unknown' | 'no_rules' | 'ok' | 'resolved'} State `past` is past a limit
 *   with no alert to grade it
 */

/** @typedef {{code: string, message: string}} Doubt */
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
 * @property {Doubt[]} [doubts]
 * @property {string[]} [members] the portfolios of a group
 * @property {{code: string, message: string, size: number}[]} [adjustments]
 */

/**
 * @typedef {object} Rule
 * @property {string} name
 * @property {string} [measure]
 * @property {number} [above]
 * @property {number} [below]
 * @property {number | string} [margin]
 * @property {number | string} [claim_beyond]
 * @property {string} [silent_for]
 * @property {string} [treaty]
 * @property {number | string} [share_of_retention]
 * @property {boolean} [enabled]
 */
/** @typedef {{name: string, retention: number, cover?: number | string}} Layer */
/**
 * @typedef {object} Treaty
 * @property {string} name
 * @property {string} kind
 * @property {number} [retention]
 * @property {number | string} [cover]
 * @property {number} [share]
 * @property {number} [annual_deductible]
 * @property {number[]} [reinstatements]
 */
/**
 * @typedef {object} Settings
 * @property {{treaties?: Treaty | Treaty[]}} [reinsurance]
 * @property {number} [capital]
 * @property {string} [capital_as_of]
 * @property {number} [premium_per_year]
 * @property {number} [own_funds]
 * @property {Rule[]} [rules]
 * @property {Layer[]} [layers]
 * @property {string[]} [accept_doubts]
 */
/**
 * @typedef {object} SettingsSources
 * @property {string} portfolio
 * @property {Settings} effective
 * @property {Settings} override
 * @property {Settings} file
 * @property {string[]} measures
 * @property {string[]} keys
 * @property {string | null} refused
 * @property {string} etag
 */
/**
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} portfolio
 * @property {string} rule
 * @property {string} measure
 * @property {State} state
 * @property {string} raised_at
 * @property {string | null} as_of
 * @property {string} summary
 * @property {Claim[]} drivers
 */
/**
 * @typedef {object} HistoryPoint
 * @property {string} assessed_at
 * @property {string | null} as_of
 * @property {boolean} catching_up
 * @property {Record<string, Measure>} measures
 */
/**
 * @typedef {object} Reject
 * @property {string} topic
 * @property {number} partition
 * @property {number} offset
 * @property {string} rejected_at
 * @property {string} cause
 * @property {string | null} value
 * @property {boolean} truncated
 */
/** @typedef {{tokens_required: boolean, can_read: boolean, can_write: boolean}} Session */
/** @typedef {Measure & {measure: string, limit: number | null}} Headline */

/**
 * All that the page of one portfolio draws, live or in a report. It is partial while claims load.
 * @typedef {object} Portfolio
 * @property {Assessment} assessment
 * @property {Settings} settings
 * @property {Record<string, any>} diagnostics
 * @property {Alert[]} alerts those now open
 * @property {boolean} [partial]
 */

/**
 * @typedef {object} Row a portfolio at a glance; a report has no sparkline or time
 * @property {string} portfolio
 * @property {State} state
 * @property {string | null} [cause]
 * @property {boolean} [stale]
 * @property {number} claims
 * @property {string | null} currency
 * @property {Headline} annual_var
 * @property {Headline} ruin
 * @property {Doubt[]} doubts
 * @property {string[]} [members]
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
 * @property {string | null} stale
 * @property {object[]} stalls
 * @property {string} now
 */

export {};
