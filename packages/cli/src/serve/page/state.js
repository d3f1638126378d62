/**
 * A hit has any of a field's `is` values, and a value from its `min` to its `max`.
 * @typedef {{ kind: string, field: string, value: string }} Filter
 */

/**
 * All that the page shows follows from this, and all of this is in the URL.
 * @typedef {object} State
 * @property {string} q
 * @property {boolean} isSyntax Whether `q` is in Lucene's syntax, and not for `find`.
 * @property {Filter[]} filters
 * @property {string} sort Empty for the best match first.
 * @property {number} page From 1.
 * @property {string | null} id The open document.
 */

export const PAGE_SIZE = 10;

/** @returns {State} */
export function currentState() {
  const parameters = new URLSearchParams(location.search);
  const page = Number(parameters.get("page"));
  return {
    q: parameters.get("q") ?? "",
    isSyntax: parameters.get("syntax") === "lucene",
    filters: [...parameters].flatMap(([name, value]) => {
      const [, kind, field] = /^(is|min|max)\.(.+)$/s.exec(name) ?? [];
      return kind ? [{ kind, field, value }] : [];
    }),
    sort: parameters.get("sort") ?? "",
    page: Number.isSafeInteger(page) && page > 1 ? page : 1,
    id: parameters.get("id"),
  };
}

/**
 * The address of the current state with some changes.
 * @param {Partial<State>} changes
 */
export function link(changes) {
  const { q, isSyntax, filters, sort, page, id } = { ...currentState(), ...changes };
  const parameters = new URLSearchParams();
  if (q) parameters.set("q", q);
  if (isSyntax) parameters.set("syntax", "lucene");
  for (const { kind, field, value } of filters) parameters.append(`${kind}.${field}`, value);
  if (sort) parameters.set("sort", sort);
  if (page > 1) parameters.set("page", String(page));
  if (id !== null) parameters.set("id", id);
  return String(parameters) ? `?${parameters}` : "./";
}

/**
 * How the API is to read the text in the box.
 * @param {State} state
 * @param {import("./fields.js").Roles} roles
 */
export function queryParameters({ q, isSyntax }, { timeZone }) {
  return Object.entries({ q, timeZone, ...(isSyntax ? { prefix: "true" } : { mode: "find" }) });
}

/**
 * The filters as the `where` of a search.
 * @param {Filter[]} filters
 */
export function whereOf(filters) {
  const conditions = filters.map(({ field }) => {
    const given = (/** @type {string} */ kind) =>
      filters.filter((filter) => filter.field === field && filter.kind === kind).map(({ value }) => value);
    return [field, given("is").length > 0 ? given("is") : { gte: given("min")[0], lte: given("max")[0] }];
  });
  return JSON.stringify(Object.fromEntries(conditions));
}
