import { byId, element, fill } from "./dom.js";
import { currentState, link } from "./state.js";

/**
 * @typedef {import("./fields.js").Roles} Roles
 * @typedef {import("./state.js").Filter} Filter
 * @typedef {import("./state.js").State} State
 */

/** @type {Record<string, string>} */
const BOUND_NAMES = { min: "from", max: "to" };

/**
 * Makes the boxes of the ranges once, since replacing them would interrupt typing.
 * @param {Roles} roles
 */
export function createRanges({ ranges }) {
  /** @type {(field: string, type: string, kind: string) => HTMLElement} */
  const box = (field, type, kind) =>
    element("input", {
      type,
      step: "any",
      name: kind,
      "data-field": field,
      "aria-label": `${field} ${BOUND_NAMES[kind]}`,
    });
  fill(
    "ranges",
    ranges.map(([field, type]) =>
      element(
        "fieldset",
        {},
        element("legend", {}, field),
        element("div", { class: `bounds ${type}` }, box(field, type, "min"), box(field, type, "max")),
        element("p", { class: "tally", "data-field": field }),
      ),
    ),
  );
}

/**
 * @param {State} state
 * @param {import("./api.js").Results} results
 * @param {Roles} roles
 */
export function showFacets(state, { facets, facetStats = {} }, roles) {
  /** @type {(field: string) => { value: string, count?: number }[]} */
  const choicesOf = (field) => {
    const counted = facets[field].map(({ value, count }) => ({ value: String(value), count }));
    // A ticked value stays on show when it is not among the commonest.
    const ticked = state.filters.filter((filter) => filter.kind === "is" && filter.field === field);
    return [...counted, ...ticked.filter(({ value }) => !counted.some((other) => other.value === value))];
  };
  const groups = roles.facets.filter((field) => choicesOf(field).length > 0);
  byId("filters").hidden = groups.length + roles.ranges.length === 0;
  fill(
    "facets",
    groups.map((field) =>
      element(
        "fieldset",
        {},
        element("legend", {}, field),
        choicesOf(field).map(({ value, count }) => choice(state, { kind: "is", field, value }, count)),
      ),
    ),
  );
  showRanges(state, new Map(Object.entries(facetStats)), roles.timeZone);
  fill("chosen", state.filters.map(chip));
}

/**
 * The address that follows from a tick, or from a new value in the box of a range.
 * @param {HTMLInputElement} input
 */
export function addressAfter({ type, name: kind, value, dataset: { field = "" } }) {
  if (type === "checkbox") return value;
  const others = currentState().filters.filter(
    (filter) => filter.field !== field || ![kind, "is"].includes(filter.kind),
  );
  return link({ filters: value ? [...others, { kind, field, value }] : others, page: 1, id: null });
}

/**
 * @param {State} state
 * @param {Map<string, import("./api.js").FacetStats[string]>} stats
 * @param {string} timeZone
 */
function showRanges({ filters }, stats, timeZone) {
  for (const box of byId("ranges").querySelectorAll("input")) {
    const value = filters.find(({ kind, field }) => kind === box.name && field === box.dataset.field)?.value ?? "";
    const isTyping = box === document.activeElement && box.dataset.shown === value;
    if (box.value !== value && !isTyping) box.value = value;
    box.dataset.shown = value;
    box.placeholder = BOUND_NAMES[box.name];
  }
  /** @param {number | string} value */
  const shown = (value) =>
    typeof value === "number"
      ? value.toLocaleString("en", { useGrouping: Math.abs(value) >= 10_000, maximumSignificantDigits: 12 })
      : new Date(value).toLocaleDateString("en", { timeZone, dateStyle: "medium" });
  for (const note of byId("ranges").querySelectorAll("p")) {
    const span = stats.get(note.dataset.field ?? "");
    note.textContent = span ? [...new Set([shown(span.min), shown(span.max)])].join(" to ") : "No values";
  }
}

/** @param {Filter} filter */
function chip(filter) {
  const { kind, field, value } = filter;
  const name = kind === "is" ? `${field}: ` : `${field} ${BOUND_NAMES[kind]} `;
  const attributes = { class: "chip", href: toggled(filter), "aria-label": `Remove the filter ${name}${value}` };
  return element("a", attributes, element("span", {}, name), `${value} ×`);
}

/**
 * @param {State} state
 * @param {Filter} filter
 * @param {number | undefined} count
 */
function choice({ filters }, filter, count) {
  return element(
    "label",
    {},
    element("input", {
      type: "checkbox",
      checked: filters.some((other) => isSame(other, filter)),
      value: toggled(filter),
      "data-key": JSON.stringify(filter),
    }),
    element("span", { class: "value", title: filter.value }, filter.value),
    element("span", { class: "tally" }, count?.toLocaleString("en")),
  );
}

/** @type {(left: Filter, right: Filter) => boolean} */
const isSame = (left, right) => left.kind === right.kind && left.field === right.field && left.value === right.value;

/**
 * The address with this filter added, or taken away if it is there.
 * @param {Filter} filter
 */
function toggled(filter) {
  const { filters } = currentState();
  const others = filters.filter((other) => !isSame(other, filter));
  return link({ filters: others.length < filters.length ? others : [...filters, filter], page: 1, id: null });
}
