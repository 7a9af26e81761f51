// Every page is built with these functions, which take text as text: nothing here parses markup.

/** @typedef {Node | string | number | null | undefined | false | any[]} Child */

/** What `h` sets as a property, and `patch` therefore carries over by hand. */
const PROPERTIES = ['onclick', 'oninput', 'onchange', 'onsubmit', 'plot'];

/**
 * Makes an element, as in `h('a.button', {href}, 'Open')`.
 * @param {string} selector a tag, then classes after dots
 * @param {Record<string, any> | Child} [attributes]
 * @param {...Child} children
 * @returns {any}
 */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split('.');
  return fill(document.createElement(tag), classes, attributes, children);
}

/** @type {typeof h} */
export function svg(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split('.');
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), classes, attributes, children);
}

/**
 * @param {any} element
 * @param {string[]} classes
 * @param {any} attributes
 * @param {Child[]} children
 */
function fill(element, classes, attributes, children) {
  if (classes.length) element.classList.add(...classes);
  if (attributes?.constructor !== Object) {
    element.append(...nodes([attributes, children]));
    return element;
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (PROPERTIES.includes(name)) element[name] = value;
    else if (value != null && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...nodes(children));
  return element;
}

/** @param {any[]} children @returns {Node[]} */
function nodes(children) {
  return children
    .flat(Infinity)
    .filter((child) => child != null && child !== false && child !== '')
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/**
 * Gives `parent` these children by changing only what differs, so that a live update keeps the reader's focus,
 * selection and half-typed text. Elements with different `data-key` attributes are never taken for each other.
 * @param {Element} parent
 * @param {...Child} children
 */
export function patch(parent, ...children) {
  const wanted = nodes(children);
  wanted.forEach((next, index) => {
    const here = parent.childNodes[index] ?? null;
    let match = here;
    while (match && key(next) !== null && !alike(match, next)) match = /** @type {ChildNode} */ (match.nextSibling);
    if (!match || !alike(match, next)) {
      parent.insertBefore(next, here);
      return;
    }
    while (parent.childNodes[index] !== match) parent.childNodes[index].remove();
    update(match, next);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/** @param {Node} node */
const key = (node) => (node instanceof Element ? node.getAttribute('data-key') : null);

/** @param {Node} a @param {Node} b */
const alike = (a, b) => a.nodeName === b.nodeName && key(a) === key(b);

/** @param {any} current @param {any} next */
function update(current, next) {
  if (current === next) return;
  if (!(current instanceof Element)) {
    if (current.nodeValue !== next.nodeValue) current.nodeValue = next.nodeValue;
    return;
  }
  for (const name of PROPERTIES) {
    if (name in next) /** @type {any} */ (current)[name] = next[name];
  }
  // A custom element draws its own content.
  if (current.localName.includes('-')) return;
  for (const name of current.getAttributeNames()) {
    if (name !== 'open' && !next.hasAttribute(name)) current.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (current.getAttribute(name) !== value) current.setAttribute(name, value);
  }
  const value = next.matches('select, input:not([type=file])') ? next.value : null;
  patch(current, ...next.childNodes);
  // Once a reader has touched a field, it no longer follows its attributes.
  const field = /** @type {HTMLInputElement} */ (current);
  if (value !== null && field.value !== value) field.value = value;
}
