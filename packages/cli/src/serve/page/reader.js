import { cancel, get } from "./api.js";
import { byId, element, fill } from "./dom.js";
import { hasPages, itemsOf } from "./fields.js";
import { showInspector } from "./inspector.js";
import { mark, markRanges } from "./marks.js";
import { queryParameters } from "./state.js";

/**
 * @typedef {import("./api.js").OpenDocument} OpenDocument
 * @typedef {import("./fields.js").Roles} Roles
 */

/** @type {HTMLElement[]} */
let marks = [];
let current = 0;
/** Whether the server left out matches at the end. */
let cutShort = false;
/** The open document, as JSON. */
let shown = "";

/**
 * @param {string} id
 * @param {import("./state.js").State} state
 * @param {Roles} roles
 */
export async function openReader(id, state, roles) {
  /** @type {OpenDocument} */
  const opened = await get("document", [["id", id], ...queryParameters(state, roles)]);
  setOpen(true);
  show(id, opened, state, roles);
  byId("reader").scrollTo(0, 0);
  scrollTo(0, 0);
  byId("title").focus({ preventScroll: true });
  stepMatch(0);
  await showInspector(id, opened, roles);
}

/**
 * Shows the open document again if it has changed, and leaves the reader where they are.
 * @param {string} id
 * @param {import("./state.js").State} state
 * @param {Roles} roles
 */
export async function refreshReader(id, state, roles) {
  /** @type {OpenDocument} */
  const opened = await get("document", [["id", id], ...queryParameters(state, roles)]);
  if (JSON.stringify(opened.doc) === shown) return;
  setOpen(true);
  show(id, opened, state, roles);
  stepMatch(0, false);
  await showInspector(id, opened, roles);
}

/**
 * @param {string} id
 * @param {OpenDocument} opened
 * @param {import("./state.js").State} state
 * @param {Roles} roles
 */
function show(id, opened, state, roles) {
  shown = JSON.stringify(opened.doc);
  fill("document", documentBody(id, opened, roles));
  fill("legend", legend(opened.matches));
  marks = [...byId("document").querySelectorAll("mark")];
  cutShort = opened.totalMatches > opened.matches.length;
  for (const button of ["previous", "next"]) byId(button).hidden = marks.length === 0;
  fill("position", state.q.trim() && "No matches");
  current = 0;
}

export function closeReader() {
  cancel("document");
  cancel("term-vector");
  marks = [];
  setOpen(false);
  fill("document");
}

/**
 * Moves by `step` matches, going round at either end.
 * @param {number} step
 * @param {boolean} scrolls
 */
export function stepMatch(step, scrolls = true) {
  if (marks.length === 0) return;
  marks[current].removeAttribute("aria-current");
  current = (current + step + marks.length) % marks.length;
  const target = marks[current];
  target.ariaCurrent = "true";
  const { top, bottom } = target.getBoundingClientRect();
  if (scrolls && (top < innerHeight * 0.2 || bottom > innerHeight * 0.85)) target.scrollIntoView({ block: "center" });
  fill(
    "position",
    `${current + 1} of ${cutShort ? "the first " : ""}${marks.length.toLocaleString("en")}`,
    element("span", { class: "unseen" }, `: ${target.textContent}`),
  );
}

/** @param {boolean} open */
function setOpen(open) {
  document.body.classList.toggle("reading", open);
  byId("reader").hidden = !open;
  byId("inspector").hidden = !open;
}

/**
 * @param {string} id
 * @param {OpenDocument} opened
 * @param {Roles} roles
 */
function documentBody(id, { doc, matches }, roles) {
  /** @type {(field: string, tag: string) => HTMLElement[]} */
  const items = (field, tag) =>
    itemsOf(doc, field).map((text, item) => {
      const ranges = matches.filter((match) => match.field === field && match.item === item);
      const page = hasPages(doc, field) && element("span", { class: "page" }, `p. ${item + 1}`);
      return element(tag, { dir: "auto" }, page, markRanges(text, ranges));
    });
  const names = new Set([...Object.keys(doc), ...[roles.title ?? [], roles.texts].flat()]);
  const fields = [...names].filter((field) => field !== "id" && itemsOf(doc, field).join("").trim());
  const title = fields.find((field) => field === roles.title);
  const texts = roles.texts.filter((field) => fields.includes(field));
  const facts = fields.filter((field) => field !== title && !texts.includes(field));
  return [
    element("h2", { id: "title", tabindex: "-1" }, title ? items(title, "span") : id),
    element(
      "dl",
      {},
      title && element("div", {}, element("dt", {}, "id"), element("dd", {}, id)),
      facts.map((field) => element("div", {}, element("dt", {}, field), items(field, "dd"))),
    ),
    ...texts.map((field) => element("section", {}, texts.length > 1 && element("h3", {}, field), items(field, "p"))),
  ];
}

/**
 * Each part of the query in its colour, by the first text that it matched.
 * @param {import("./api.js").Match[]} matches
 */
function legend(matches) {
  /** @type {Map<number, string>} */
  const texts = new Map();
  for (const { clause, text } of matches) if (text && !texts.has(clause)) texts.set(clause, text);
  return [...texts].sort(([a], [b]) => a - b).map(([clause, text]) => element("li", {}, mark(text, clause)));
}
