import { get } from "./api.js";
import { byId, element, fill, plural } from "./dom.js";
import { showFacets } from "./facets.js";
import { fieldValue, hasPages, itemsOf } from "./fields.js";
import { mark, markRanges } from "./marks.js";
import { link, PAGE_SIZE, queryParameters, whereOf } from "./state.js";

/**
 * @typedef {import("./api.js").Hit} Hit
 * @typedef {import("./api.js").Results} Results
 * @typedef {import("./fields.js").Roles} Roles
 * @typedef {import("./state.js").State} State
 */

/**
 * @param {State} state
 * @param {Roles} roles
 */
export async function showResults(state, roles) {
  const offset = (state.page - 1) * PAGE_SIZE;
  /** @type {Results} */
  const results = await get("search", [
    ...queryParameters(state, roles),
    ...(state.sort ? [["sort", state.sort]] : []),
    ...Object.entries({
      where: whereOf(state.filters),
      format: "parts",
      limit: String(PAGE_SIZE),
      offset: String(offset),
    }),
    ...roles.facets.map((field) => ["facet", field]),
    ...roles.ranges.map(([field]) => ["stats", field]),
    ...[...roles.selected, ...roles.facets].map((field) => ["select", field]),
  ]);
  const { corrected } = results;
  fill("count", countOf(state, results));
  fill("corrected", corrected && ["Showing results for ", element("a", { href: link({ q: corrected }) }, corrected)]);
  fill(
    "hits",
    results.hits.map((hit) => hitItem(hit, roles)),
  );
  fill("empty", results.hits.length === 0 && emptyNote(state, results));
  fill("pages", pager(state, results));
  showFacets(state, results, roles);
}

/** Leaves no hits on show that belong to another query. */
export function clearResults() {
  for (const id of ["count", "corrected", "hits", "empty", "pages"]) fill(id);
}

/** @param {string | null} id */
export function showOpenHit(id) {
  for (const anchor of byId("hits").querySelectorAll("a")) anchor.ariaCurrent = String(anchor.dataset.key === id);
}

/**
 * @param {State} state
 * @param {Results} results
 */
function countOf({ q }, { total, totalIsExact, timedOut }) {
  const count = plural(total, q.trim() ? "result" : "document");
  return `${totalIsExact ? "" : "At least "}${count}${timedOut ? ". Time ran out, so better ones may exist" : ""}`;
}

/**
 * @param {Hit} hit
 * @param {Roles} roles
 */
function hitItem({ id, doc, highlights }, roles) {
  const snippets = new Map(Object.entries(highlights));
  const [title] = itemsOf(doc, roles.title);
  const titleRanges = (snippets.get(roles.title ?? "") ?? []).flatMap(({ item, matches }) => (item ? [] : matches));
  // A file's headings and path only repeat what its body and id show.
  const isFileMatch =
    snippets.get("body")?.some(({ matches }) => matches.length > 0) && roles.texts.includes("headings");
  const fields = roles.texts.filter((field) => !isFileMatch || (field !== "headings" && field !== "path"));
  const all = fields.flatMap((field) =>
    (snippets.get(field) ?? []).map((snippet) => ({ ...snippet, isPage: hasPages(doc, field) })),
  );
  const matched = all.filter((snippet) => snippet.matches.length > 0);
  const values = roles.facets.flatMap((field) => itemsOf(doc, field).map((item) => labelled(doc, field, item)));
  return element(
    "li",
    {},
    element(
      "h2",
      { dir: "auto" },
      element("a", { href: link({ id }), "data-key": id }, title?.trim() ? markRanges(title, titleRanges) : id),
    ),
    element(
      "p",
      { class: "snippet", dir: "auto" },
      (matched.length > 0 ? matched : all.slice(0, 1)).slice(0, 2).flatMap(passage),
    ),
    element(
      "p",
      { class: "about" },
      [...new Set([title?.trim() && id, ...values])].filter(Boolean).slice(0, 6).join(" · "),
    ),
  );
}

/**
 * "true" says nothing without the name of its field.
 * @param {Record<string, unknown>} doc
 * @param {string} field
 * @param {string} item
 */
function labelled(doc, field, item) {
  const value = fieldValue(doc, field);
  if (typeof value !== "boolean") return item;
  return value ? field : "";
}

/**
 * @param {import("./api.js").Snippet & { isPage: boolean }} snippet
 * @param {number} index
 * @param {unknown[]} all
 */
function passage({ start, parts, item, isPage }, index, all) {
  const gap = (start > 0 || index > 0) && element("span", { class: "gap" }, index > 0 ? " … " : "… ");
  // The length of the value is not known here, but an excerpt that stops without punctuation was cut.
  const isCut = start > 0 && index === all.length - 1 && /[\p{L}\p{N},]\s*$/u.test(parts.at(-1)?.text ?? "");
  const marked = parts.map(({ text, match, clause = 0 }) => (match ? mark(text, clause) : text));
  const page = isPage && element("span", { class: "page" }, `p. ${item + 1}`);
  return [page && index > 0 && " ", page, gap, ...marked, isCut && element("span", { class: "gap" }, " …")];
}

/**
 * @param {State} state
 * @param {Results} results
 */
function emptyNote({ q, isSyntax, filters }, { total, corrections: [correction] }) {
  /** @type {(heading: string, ...advice: (Node | string)[]) => HTMLElement[]} */
  const note = (heading, ...advice) => [element("h2", {}, heading), element("p", {}, advice)];
  /** @type {(text: string, changes: Partial<State>) => HTMLElement} */
  const offer = (text, changes) => element("a", { href: link({ page: 1, id: null, ...changes }) }, text);
  if (total > 0) return note("There is no such page", offer("Go to the first", {}));
  if (correction) return note("Nothing found", "Did you mean ", offer(correction, { q: correction }), "?");
  if (filters.length > 0) return note("Nothing found", offer("Search without filters", { filters: [] }));
  if (!q.trim()) return note("The index is empty", "Add documents with limn index, and they show here.");
  return note("Nothing found", `Try other words${isSyntax ? ", or end one in ~ to allow for its spelling" : ""}.`);
}

/**
 * @param {State} state
 * @param {Results} results
 */
function pager({ page }, { hits, total, totalIsExact, next }) {
  const pages = Math.ceil(total / PAGE_SIZE);
  const hasNext = totalIsExact ? page < pages : next !== undefined;
  if (hits.length === 0 || (page === 1 && !hasNext)) return [];
  /** @type {(text: string, to: number, exists: boolean) => HTMLElement} */
  const step = (text, to, exists) =>
    exists
      ? element("a", { class: "button", href: link({ page: to, id: null }) }, text)
      : element("span", { class: "button", "aria-disabled": "true" }, text);
  return [
    step("Previous", page - 1, page > 1),
    element("span", {}, totalIsExact ? `Page ${page} of ${pages.toLocaleString("en")}` : `Page ${page}`),
    step("Next", page + 1, hasNext),
  ];
}
