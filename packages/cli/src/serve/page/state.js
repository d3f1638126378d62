/**
 * All that the page shows follows from this, and all of this is in the URL.
 * @typedef {object} State
 * @property {string} q
 * @property {[field: string, value: string][]} filters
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
    filters: [...parameters].filter(([name]) => name.startsWith("is.")).map(([name, value]) => [name.slice(3), value]),
    sort: parameters.get("sort") ?? "",
    page: Number.isSafeInteger(page) && page > 1 ? page : 1,
    id: parameters.get("id"),
  };
}

/**
 * The parameters that the page's URL and the search API have in common.
 * @param {State} state
 */
export function searchParameters({ q, filters, sort }) {
  const parameters = new URLSearchParams();
  if (q) parameters.set("q", q);
  for (const [field, value] of filters) parameters.append(`is.${field}`, value);
  if (sort) parameters.set("sort", sort);
  return parameters;
}

/**
 * The address of the current state with some changes.
 * @param {Partial<State>} changes
 */
export function link(changes) {
  const state = { ...currentState(), ...changes };
  const parameters = searchParameters(state);
  if (state.page > 1) parameters.set("page", String(state.page));
  if (state.id !== null) parameters.set("id", state.id);
  return String(parameters) ? `?${parameters}` : "./";
}
