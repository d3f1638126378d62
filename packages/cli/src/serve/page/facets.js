import { byId, element, fill } from "./dom.js";
import { link } from "./state.js";

/** @typedef {import("./state.js").State} State */

/**
 * @param {State} state
 * @param {import("./api.js").Facets} facets
 */
export function showFacets(state, facets) {
  const groups = Object.entries(facets).filter(([, buckets]) => buckets.length > 0);
  byId("filters").hidden = groups.length === 0;
  fill(
    "facets",
    groups.map(([field, buckets]) =>
      element(
        "fieldset",
        {},
        element("legend", {}, field),
        buckets.map(({ value, count }) => choice(state, field, String(value), count)),
      ),
    ),
  );
  fill(
    "chosen",
    state.filters.map(([field, value]) =>
      element(
        "a",
        { class: "chip", href: toggled(state, field, value), "aria-label": `Remove the filter ${field}: ${value}` },
        element("span", {}, `${field}: `),
        `${value} ×`,
      ),
    ),
  );
}

/**
 * @param {State} state
 * @param {string} field
 * @param {string} value
 * @param {number} count
 */
function choice(state, field, value, count) {
  return element(
    "label",
    {},
    element("input", {
      type: "checkbox",
      checked: state.filters.some((filter) => filter[0] === field && filter[1] === value),
      value: toggled(state, field, value),
      "data-key": JSON.stringify([field, value]),
    }),
    element("span", { class: "value", title: value }, value),
    element("span", { class: "tally" }, count.toLocaleString("en")),
  );
}

/**
 * The address with this filter added, or taken away if it is there.
 * @param {State} state
 * @param {string} field
 * @param {string} value
 */
function toggled({ filters }, field, value) {
  const others = filters.filter((filter) => filter[0] !== field || filter[1] !== value);
  return link({ filters: others.length < filters.length ? others : [...filters, [field, value]], page: 1, id: null });
}
