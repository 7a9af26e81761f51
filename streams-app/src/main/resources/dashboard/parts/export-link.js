import { h } from '../lib/dom.js';

/**
 * A table that the server writes, since it holds more than the page shows.
 * @param {string} name
 * @param {string} [portfolio]
 */
export const exportLink = (name, portfolio) =>
  h(
    'a.button.quiet',
    {
      href: `api/export/${name}.csv${portfolio == null ? '' : `?${new URLSearchParams({ portfolio })}`}`,
      download: true,
      'aria-label': `CSV of ${name}`,
    },
    '↓ CSV',
  );
