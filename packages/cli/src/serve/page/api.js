/**
 * @typedef {{ start: number, end: number, clause: number }} Range
 * @typedef {Range & { field: string, item: number, text: string }} Match
 * @typedef {{ text: string, match: boolean, clause?: number }} Part
 * @typedef {{ item: number, start: number, end: number, matches: Range[], parts: Part[] }} Snippet
 * @typedef {{ id: string, score: number, doc: Record<string, unknown>, highlights: Record<string, Snippet[]> }} Hit
 * @typedef {Record<string, { value: string | number | boolean, count: number }[]>} Facets
 * @typedef {Record<string, { min: number | string, max: number | string }>} FacetStats
 * @typedef {{ hits: Hit[], total: number, totalIsExact: boolean, facets: Facets, next?: string, timedOut?: true,
 *   facetStats?: FacetStats, corrected?: string, corrections: string[] }} Results
 * @typedef {{ value: number, description: string, details: Explanation[] }} Explanation
 * @typedef {{ doc: Record<string, unknown>, matches: Match[], totalMatches: number,
 *   explanation: Explanation | null }} OpenDocument
 * @typedef {{ term: string, freq: number, positions?: number[], starts?: number[], ends?: number[] }} VectorTerm
 * @typedef {{ type: string, stored?: boolean, termVectors?: unknown }} Field
 * @typedef {{ name: string, documents: number, schema: Record<string, Field> }} IndexInfo
 */

/** @type {Map<string, AbortController>} */
const latest = new Map();

/**
 * Drops the request to a route that is under way, if any. Its promise rejects with an `AbortError`.
 * @param {string} route
 */
export function cancel(route) {
  latest.get(route)?.abort();
}

/**
 * Calls the API. Only the newest request to each route is answered, so a slow answer never covers a later one.
 * @template Body
 * @param {string} route
 * @param {Iterable<string[]>} parameters
 * @returns {Promise<Body>}
 */
export async function get(route, parameters = []) {
  cancel(route);
  const controller = new AbortController();
  latest.set(route, controller);
  const url = `api/${route}?${new URLSearchParams([...parameters])}`;
  const response = await fetch(url, { signal: controller.signal }).catch((error) => {
    throw controller.signal.aborted ? error : new Error("The server does not answer. Is limn serve still running?");
  });
  if (response.status === 431) throw new Error("The query is too long for a URL. Shorten it.");
  const body = await response.json();
  controller.signal.throwIfAborted();
  if (!response.ok) throw new Error(body.error.message);
  return body;
}
