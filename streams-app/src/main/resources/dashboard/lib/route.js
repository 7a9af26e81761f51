// The whole state of a page is in its address, so any view can be shared as a link.

/** @typedef {{page: string, query: URLSearchParams}} Route */

/** @returns {Route} */
export function currentRoute() {
  const [, page, query] = /** @type {string[]} */ (/^#?\/?([^?]*)\??(.*)$/s.exec(location.hash));
  return { page, query: new URLSearchParams(query) };
}

/** @param {string} page @param {Record<string, string | number | null | undefined>} [query] */
export function link(page, query = {}) {
  const set = Object.entries(query).filter(([, value]) => value != null && value !== '');
  return `#/${page}${set.length ? `?${new URLSearchParams(set.map(([name, value]) => [name, String(value)]))}` : ''}`;
}

/** @param {string} name @param {string} [tab] */
export const portfolioLink = (name, tab) => link('portfolio', { name, tab });

/** @param {string} name */
export const choice = (name) => currentRoute().query.get(name);

/**
 * Records a choice made within the page, such as a search, without a new step for the Back button.
 * @param {Record<string, string | number | null>} changes
 */
export function choose(changes) {
  const { page, query } = currentRoute();
  history.replaceState(null, '', link(page, { ...Object.fromEntries(query), ...changes }));
  dispatchEvent(new Event('choice'));
}
