import { element } from "./dom.js";

/** As many as base.css defines. */
const COLOURS = 6;

/**
 * @param {string} text
 * @param {number} clause
 */
export function mark(text, clause) {
  return element("mark", { class: `clause-${clause % COLOURS}` }, text);
}

/**
 * A text with its ranges marked. Ranges that overlap are joined, in the colour of the first.
 * @param {string} text
 * @param {import("./api.js").Range[]} ranges In order of their starts.
 * @returns {(Node | string)[]}
 */
export function markRanges(text, ranges) {
  /** @type {(Node | string)[]} */
  const nodes = [];
  let done = 0;
  /** @type {HTMLElement | undefined} */
  let last;
  for (const { start, end, clause } of ranges) {
    if (end <= done || start >= text.length) continue;
    if (last && start < done) {
      last.append(text.slice(done, end));
    } else {
      last = mark(text.slice(start, end), clause);
      nodes.push(text.slice(done, start), last);
    }
    done = end;
  }
  nodes.push(text.slice(done));
  return nodes;
}
