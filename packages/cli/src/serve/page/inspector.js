import { get } from "./api.js";
import { byId, element, fill, plural } from "./dom.js";
import { itemsOf } from "./fields.js";
import { mark } from "./marks.js";

/**
 * @typedef {import("./api.js").Explanation} Explanation
 * @typedef {import("./api.js").OpenDocument} OpenDocument
 * @typedef {import("./api.js").VectorTerm} VectorTerm
 */

const FIRST_TERMS = 50;
const SHOWN_POSITIONS = 4;

const fieldChoice = /** @type {HTMLSelectElement} */ (byId("vector-field"));
/** @type {{ id: string, opened: OpenDocument }} */
let shown;

/**
 * @param {string} id
 * @param {OpenDocument} opened
 * @param {import("./fields.js").Roles} roles
 */
export async function showInspector(id, opened, { vectors }) {
  shown = { id, opened };
  const { explanation, matches } = opened;
  fill(
    "explanation",
    explanation ? tree(explanation, 0) : note("Search for something to see how this document scores."),
  );
  byId("vector-section").hidden = vectors.length === 0;
  if (vectors.length === 0) return;
  const chosen = vectors.find((field) => matches.some((match) => match.field === field));
  fill(
    "vector-field",
    vectors.map((field) => element("option", { value: field, selected: field === chosen }, field)),
  );
  fill("vector");
  await showVector();
}

/** Shows the vector of the chosen field: first the terms that matched, then the commonest. */
export async function showVector() {
  const field = fieldChoice.value;
  /** @type {{ terms: VectorTerm[] }} */
  const { terms } = await get("term-vector", Object.entries({ id: shown.id, field }));
  const clauseOf = clauseFinder(shown.opened, field);
  const rows = terms.map((term) => ({ term, clause: clauseOf(term) }));
  rows.sort((a, b) => Number(a.clause === undefined) - Number(b.clause === undefined) || b.term.freq - a.term.freq);
  /** @param {number} count */
  const showRows = (count) => {
    const more = element(
      "button",
      { class: "button", type: "button", "data-key": "more" },
      `More of ${plural(rows.length, "term")}`,
    );
    more.addEventListener("click", () => showRows(count * 4));
    fill("vector", table(rows.slice(0, count)), count < rows.length && more);
  };
  if (rows.length > 0) showRows(FIRST_TERMS);
  else fill("vector", note("The document has no terms in this field."));
}

/** @param {string} text */
function note(text) {
  return element("p", { class: "note" }, text);
}

/**
 * @param {Explanation} explanation
 * @param {number} depth
 * @returns {HTMLElement}
 */
function tree({ value, description, details }, depth) {
  // A sum of one part says nothing that the part does not.
  if (details.length === 1 && details[0].value === value) return tree(details[0], depth);
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: value < 0.01 ? 6 : 2 };
  const number = element("data", { value: String(value) }, value.toLocaleString("en", digits));
  const [, subject, how] = /^(.+): ([^:]+)$/s.exec(description) ?? [];
  const line = [number, element("span", {}, subject ? [element("code", {}, subject), how] : description)];
  if (details.length === 0) return element("p", { class: "step" }, line);
  return element(
    "details",
    { open: depth < 3 },
    element("summary", { class: "step" }, line),
    details.map((detail) => tree(detail, depth + 1)),
  );
}

/**
 * Returns a function that gives the clause of a match in which a term occurs.
 * @param {OpenDocument} opened
 * @param {string} field
 * @returns {(term: VectorTerm) => number | undefined}
 */
function clauseFinder({ doc, matches }, field) {
  // A vector's offsets run on through the items of an array, as if one character joined them.
  const bases = [0];
  for (const item of itemsOf(doc, field)) bases.push(bases[bases.length - 1] + item.length + 1);
  /** @type {Map<number, number>} */
  const clauseAt = new Map();
  for (const { item, start, end, clause } of matches.filter((match) => match.field === field)) {
    for (let offset = start; offset < end; offset++) clauseAt.set(bases[item] + offset, clause);
  }
  return ({ starts = [] }) => clauseAt.get(starts.find((start) => clauseAt.has(start)) ?? -1);
}

/** @param {{ term: VectorTerm, clause: number | undefined }[]} rows */
function table(rows) {
  const headings = ["Term", "Count", "Positions"].map((text) => element("th", { scope: "col" }, text));
  const body = rows.map(({ term: { term, freq, positions = [] }, clause }) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, clause === undefined ? term : mark(term, clause)),
      element("td", {}, freq.toLocaleString("en")),
      element("td", {}, positions.slice(0, SHOWN_POSITIONS).join(" "), positions.length > SHOWN_POSITIONS && " …"),
    ),
  );
  return element("table", {}, element("thead", {}, element("tr", {}, headings)), element("tbody", {}, body));
}
