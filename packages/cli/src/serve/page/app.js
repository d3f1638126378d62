import { get } from "./api.js";
import { byId, element, fill, findByKey, plural } from "./dom.js";
import { addressAfter, createRanges } from "./facets.js";
import { assignRoles } from "./fields.js";
import { showVector } from "./inspector.js";
import { onKey } from "./keyboard.js";
import { closeReader, openReader, refreshReader, stepMatch } from "./reader.js";
import { clearResults, showOpenHit, showResults } from "./results.js";
import { currentState, link } from "./state.js";

/** Milliseconds. Short enough to go unnoticed, long enough that a held key does not queue up searches. */
const TYPING_PAUSE = 40;
/** How often a page that is in view asks whether the index has changed. */
const COMMIT_CHECK = 500;

const query = /** @type {HTMLInputElement} */ (byId("query"));
const sort = /** @type {HTMLSelectElement} */ (byId("sort"));
const syntax = /** @type {HTMLInputElement} */ (byId("syntax"));

/** @type {import("./fields.js").Roles} */
let roles;
let indexName = "";
/** The address of the results on show, so that opening a document does not search again. */
let shownResults = "";
/** @type {string | null} */
let openId = null;
let typingTimer = 0;

/** @param {unknown} error */
function report(error) {
  if (error instanceof Error && error.name !== "AbortError") fill("problem", error.message);
}

/** Brings the page into line with its URL. */
async function render() {
  const state = currentState();
  const closedId = state.id === null ? openId : null;
  openId = state.id;
  fill("problem");
  document.title = [state.q.trim(), indexName, "Limn"].filter(Boolean).join(" – ");
  sort.value = state.sort;
  syntax.checked = state.isSyntax;
  byId("close").setAttribute("href", link({ id: null }));
  if (state.id === null) closeReader();
  if (closedId !== null && document.activeElement !== query) findByKey(byId("hits"), closedId)?.focus();
  const reading = state.id !== null && openReader(state.id, state, roles).catch(report);
  await Promise.all([reading, updateResults(state)]);
  showOpenHit(openId);
}

/** @param {import("./state.js").State} state */
async function updateResults(state) {
  const wanted = link({ id: null });
  if (wanted === shownResults) return;
  shownResults = wanted;
  const turningPage = byId("pages").contains(document.activeElement);
  try {
    await showResults(state, roles);
  } catch (error) {
    if (wanted !== shownResults) return;
    shownResults = "";
    clearResults();
    report(error);
    return;
  }
  if (turningPage) byId("hits").querySelector("a")?.focus({ preventScroll: true });
  if (state.id === null) scrollTo(0, 0);
}

function followUrl() {
  clearTimeout(typingTimer);
  query.value = currentState().q;
  return render();
}

/** @param {string} address */
function go(address) {
  history.pushState(null, "", address);
  followUrl();
}

/** A run of typing makes one entry in the history, not one for each key. */
function searchAsTyped() {
  clearTimeout(typingTimer);
  const address = link({ q: query.value, page: 1, id: null });
  if (history.state === "typed") history.replaceState("typed", "", address);
  else history.pushState("typed", "", address);
  render();
}

/** @param {MouseEvent} event */
function onClick(event) {
  const anchor = /** @type {Element} */ (event.target).closest("a");
  if (!anchor || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  go(anchor.href);
}

function listen() {
  query.addEventListener("input", () => {
    clearTimeout(typingTimer);
    typingTimer = setTimeout(searchAsTyped, TYPING_PAUSE);
  });
  byId("search-form").addEventListener("submit", (event) => {
    event.preventDefault();
    searchAsTyped();
    history.replaceState(null, "");
  });
  syntax.addEventListener("change", () => go(link({ q: query.value, isSyntax: syntax.checked, page: 1 })));
  sort.addEventListener("change", () => go(link({ sort: sort.value, page: 1, id: null })));
  byId("filters").addEventListener("change", (event) =>
    go(addressAfter(/** @type {HTMLInputElement} */ (event.target))),
  );
  byId("vector-field").addEventListener("change", () => showVector().catch(report));
  byId("previous").addEventListener("click", () => stepMatch(-1));
  byId("next").addEventListener("click", () => stepMatch(1));
  document.addEventListener("click", onClick);
  document.addEventListener("keydown", onKey);
  addEventListener("popstate", followUrl);
  const wide = matchMedia("(min-width: 52rem)");
  const foldFilters = () => byId("filters").toggleAttribute("open", wide.matches);
  wide.addEventListener("change", foldFilters);
  foldFilters();
}

function showSortChoices() {
  const choices = roles.sortable.flatMap(([field, type]) => [
    [`-${field}`, `${field}, ${type === "date" ? "newest" : "highest"} first`],
    [field, `${field}, ${type === "date" ? "oldest" : "lowest"} first`],
  ]);
  sort.hidden = choices.length === 0;
  fill(
    "sort",
    [["", "Best match"], ...choices].map(([value, text]) => element("option", { value }, text)),
  );
}

/** @param {import("./api.js").IndexInfo} index */
function showName({ name, documents }) {
  indexName = name;
  fill("index-name", element("strong", {}, name), ` ${plural(documents, "document")}`);
}

/**
 * Shows each new commit in place, without moving the page or the focus.
 * @param {number} shown The generation that is on show.
 * @param {import("./api.js").IndexInfo} first
 */
async function followCommits(shown, first) {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, COMMIT_CHECK));
    // A server that is away is reported by the next search.
    const latest = document.hidden ? undefined : await get("commit").catch(() => undefined);
    if (latest === undefined || latest.generation === shown) continue;
    shown = latest.generation;
    await showCommit(first).catch(report);
  }
}

/** @param {import("./api.js").IndexInfo} first */
async function showCommit(first) {
  /** @type {import("./api.js").IndexInfo} */
  const index = await get("index");
  // The parts of the page come from the schema and from the first documents.
  const isNew = JSON.stringify(index.schema) !== JSON.stringify(first.schema);
  if (isNew || (first.documents === 0 && index.documents > 0)) return location.reload();
  showName(index);
  fill("problem");
  await showResults(currentState(), roles);
  showOpenHit(openId);
  if (openId !== null) await refreshReader(openId, currentState(), roles);
}

async function start() {
  const { q, id } = currentState();
  // The box takes typing before this script has loaded.
  query.value ||= q;
  if (id === null) query.focus();
  const { generation } = await get("commit");
  /** @type {import("./api.js").IndexInfo} */
  const index = await get("index");
  showName(index);
  roles = await assignRoles(index);
  showSortChoices();
  createRanges(roles);
  listen();
  // Typing may have begun while the page was loading.
  if (query.value === q) await render();
  else searchAsTyped();
  await followCommits(generation, index);
}

start().catch(report);
