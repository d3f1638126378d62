import { get } from "./api.js";

/**
 * The part that each field plays on the page.
 * @typedef {object} Roles
 * @property {string | undefined} title
 * @property {string[]} texts The stored text fields, less the title.
 * @property {string[]} selected What a hit needs besides its facets.
 * @property {string[]} facets
 * @property {[field: string, type: string][]} ranges
 * @property {string} timeZone
 * @property {[field: string, type: string][]} sortable
 * @property {string[]} vectors
 */

const TITLE_NAMES = ["title", "name", "subject", "headline", "heading"];
const MAX_FACETS = 8;
const MAX_RANGES = 4;

/**
 * @param {import("./api.js").IndexInfo} index
 * @returns {Promise<Roles>}
 */
export async function assignRoles(index) {
  const fields = Object.entries(index.schema);
  const stored = fields.filter(([, field]) => field.stored !== false);
  const title = TITLE_NAMES.map((wanted) => stored.find(([name]) => name.toLowerCase() === wanted)).find(Boolean)?.[0];
  const vectors = fields.filter(([, field]) => field.type === "text" && field.termVectors).map(([name]) => name);
  return {
    title,
    // A file's headings repeat its body, which says more.
    texts: stored
      .filter(([name, field]) => field.type === "text" && name !== title)
      .map(([name]) => name)
      .sort((a, b) => Number(a === "headings") - Number(b === "headings")),
    ...(await usefulFilters(index)),
    selected: [title ?? [], stored.some(([name]) => name === "type") ? "type" : []].flat(),
    sortable: fields
      .filter(([, { type }]) => type === "number" || type === "date")
      .map(([name, { type }]) => [name, type]),
    vectors: vectors.sort((a, b) => Number(a === title) - Number(b === title)),
  };
}

/**
 * Ticks help where documents share values, as they do not share a path. A range helps where values differ.
 * @param {import("./api.js").IndexInfo} index
 * @returns {Promise<Pick<Roles, "facets" | "ranges" | "timeZone">>}
 */
async function usefulFilters({ schema }) {
  const namesOf = (/** @type {string[]} */ ...types) =>
    Object.keys(schema).filter((name) => types.includes(schema[name].type));
  /** @type {import("./api.js").Results} */
  const { facets, facetStats = {} } = await get("search", [
    ["limit", "0"],
    ...namesOf("keyword", "boolean").map((name) => ["facet", name]),
    ...namesOf("number", "date").map((name) => ["stats", name]),
  ]);
  const spans = Object.entries(facetStats).filter(([, { min, max }]) => min !== max);
  // A date without a time is indexed as midnight in UTC, which in the reader's zone may be another day.
  const hasTimes = spans.some(([, span]) => Object.values(span).some((end) => /T(?!00:00:00\.000)/.test(String(end))));
  return {
    facets: namesOf("keyword", "boolean")
      .filter((name) => facets[name][0]?.count > 1)
      .slice(0, MAX_FACETS),
    ranges: spans.slice(0, MAX_RANGES).map(([name]) => [name, schema[name].type]),
    timeZone: hasTimes ? Intl.DateTimeFormat().resolvedOptions().timeZone : "UTC",
  };
}

/**
 * Whether the items of a field are the pages of a PDF.
 * @param {Record<string, unknown>} doc
 * @param {string} field
 */
export function hasPages(doc, field) {
  return doc.type === "pdf" && field === "body";
}

/**
 * As the library's `fieldValue`, which a browser cannot import.
 * @param {unknown} holder
 * @param {string} path
 * @returns {unknown}
 */
export function fieldValue(holder, path) {
  if (Array.isArray(holder)) {
    const values = holder.map((element) => fieldValue(element, path));
    return values.some((value) => value !== undefined) ? values.flatMap((value) => value ?? null) : undefined;
  }
  if (typeof holder !== "object" || holder === null) return undefined;
  if (Object.hasOwn(holder, path)) return Reflect.get(holder, path);
  const [key] = Object.keys(holder)
    .filter((name) => path.startsWith(`${name}.`) && typeof Reflect.get(holder, name) === "object")
    .sort((a, b) => b.length - a.length);
  return key === undefined ? undefined : fieldValue(Reflect.get(holder, key), path.slice(key.length + 1));
}

/**
 * The items of a field as text. Anything but a string is written as JSON.
 * @param {Record<string, unknown>} doc
 * @param {string | undefined} field
 * @returns {string[]}
 */
export function itemsOf(doc, field) {
  const value = field === undefined ? undefined : fieldValue(doc, field);
  if (value === undefined) return [];
  // Null items keep their place, since matches name an item by its index.
  return [value].flat().map((item) => (typeof item === "string" ? item : item === null ? "" : JSON.stringify(item)));
}
