import { get } from "./api.js";

/**
 * The part that each field plays on the page.
 * @typedef {object} Roles
 * @property {string | undefined} title
 * @property {string[]} texts The stored text fields, less the title.
 * @property {string[]} facets
 * @property {[field: string, type: string][]} sortable
 * @property {string[]} vectors
 */

const TITLE_NAMES = ["title", "name", "subject", "headline", "heading"];
const MAX_FACETS = 8;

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
    texts: stored.filter(([name, field]) => field.type === "text" && name !== title).map(([name]) => name),
    facets: await usefulFacets(index),
    sortable: fields
      .filter(([, { type }]) => type === "number" || type === "date")
      .map(([name, { type }]) => [name, type]),
    vectors: vectors.sort((a, b) => Number(a === title) - Number(b === title)),
  };
}

/**
 * A facet helps where documents share values. A path does not, nor does a number with a long tail, such as a size.
 * @param {import("./api.js").IndexInfo} index
 */
async function usefulFacets({ schema, documents }) {
  const names = Object.keys(schema).filter((name) => ["keyword", "boolean", "number"].includes(schema[name].type));
  /** @type {import("./api.js").Results} */
  const { facets } = await get("search", [["limit", "0"], ...names.map((name) => ["facet", name])]);
  const useful = names.filter((name) => {
    const counts = (facets[name] ?? []).map((bucket) => bucket.count);
    const covered = counts.reduce((sum, count) => sum + count, 0);
    if (schema[name].type === "number") return covered >= documents / 2 && covered >= 2 * counts.length;
    return counts[0] > 1;
  });
  return useful.slice(0, MAX_FACETS);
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
