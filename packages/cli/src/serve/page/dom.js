/** @typedef {Node | string | false | undefined} Child */

/**
 * Makes an element. Strings become text nodes: nothing on the page is ever parsed as HTML.
 * @param {string} tag
 * @param {Record<string, string | boolean | undefined>} attributes
 * @param {...(Child | Child[])} children
 * @returns {HTMLElement}
 */
export function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) node.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Replaces the content of an element. Keyboard focus passes to the new element with the same `data-key`.
 * @param {string} id
 * @param {...(Child | Child[])} children
 */
export function fill(id, ...children) {
  const parent = byId(id);
  const key = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  parent.replaceChildren(...element("div", {}, ...children).childNodes);
  if (key) findByKey(parent, key)?.focus({ preventScroll: true });
}

/**
 * @param {HTMLElement} parent
 * @param {string} key
 */
export function findByKey(parent, key) {
  const keyed = /** @type {NodeListOf<HTMLElement>} */ (parent.querySelectorAll("[data-key]"));
  return [...keyed].find((node) => node.dataset.key === key);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
