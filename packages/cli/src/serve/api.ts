import type { FacetOptions, HighlightOptions, Index, QueryOptions, SearchOptions } from "@limn/limn";
import { LIMITS, LimnError } from "@limn/limn";
import type { QueryInput } from "@limn/query";
import { boostOf, sortOf, whereOf } from "../options/conditions.ts";
import { Parameters } from "./parameters.ts";
import { json, type Route } from "./requests.ts";

const MAX_HITS = 100;
const MAX_BUCKETS = 1000;
const MAX_MATCHES = 5000;
const SNIPPET_LENGTH = 160;

export function apiRoutes(index: Index, name: string, timeout: number): Map<string, Route> {
  const route =
    (answer: (parameters: Parameters) => unknown): Route =>
    (parameters) =>
      json(answer(new Parameters(parameters)));
  return new Map([
    ["/api/index", route((parameters) => describe(index, parameters, name))],
    ["/api/commit", route((parameters) => lastCommit(index, parameters))],
    ["/api/search", route((parameters) => search(index, parameters, timeout))],
    ["/api/suggest", route((parameters) => suggest(index, parameters))],
    ["/api/document", route((parameters) => document(index, parameters))],
    ["/api/term-vector", route((parameters) => termVector(index, parameters))],
  ]);
}

function describe(index: Index, parameters: Parameters, name: string): object {
  parameters.refuseUnread();
  return { name, documents: index.stats().documents, schema: index.schema };
}

function lastCommit(index: Index, parameters: Parameters): object {
  parameters.refuseUnread();
  return { generation: index.stats().generation };
}

function search(index: Index, parameters: Parameters, timeout: number): object {
  const { text, options, find } = readQuery(parameters);
  const conditions = readConditions(parameters);
  const searchOptions = {
    ...options,
    timeout,
    ...conditions,
    groupBy: parameters.text("groupBy"),
    boostBy: parameters.list("boostBy")?.map(boostOf),
    limit: parameters.integer("limit", MAX_HITS),
    offset: parameters.integer("offset", LIMITS.pageDepth),
    after: parameters.text("after"),
    sort: sortOf(parameters.list("sort"), parameters.text("locale"), index.schema),
    facets: readFacets(parameters),
    select: parameters.list("select") ?? [],
    exactTotal: parameters.flag("exactTotal"),
    highlight: snippetOptions(index, parameters.choice("format", ["html", "parts"]) ?? "html"),
  };
  parameters.refuseUnread();
  if (find) return { ...index.find(text ?? "", { ...searchOptions, ...find }), corrections: [] };
  const result = index.search(text ?? { type: "matchAll" }, searchOptions);
  const foundNothing = text !== undefined && result.total === 0 && !result.timedOut;
  const suggestions = foundNothing ? index.suggest(text, { ...conditions, timeZone: options.timeZone }) : [];
  const corrections = suggestions.filter(({ kind }) => kind === "correction");
  return { ...result, corrections: corrections.map((suggestion) => suggestion.text) };
}

function suggest(index: Index, parameters: Parameters): object {
  const text = parameters.text("q") ?? "";
  const options = {
    ...readConditions(parameters),
    fields: parameters.list("field"),
    limit: parameters.integer("limit", MAX_HITS),
    timeZone: parameters.text("timeZone"),
  };
  parameters.refuseUnread();
  return { suggestions: index.suggest(text, options) };
}

function document(index: Index, parameters: Parameters): object {
  const id = parameters.required("id");
  const { text, options, find } = readQuery(parameters);
  const boostBy = parameters.list("boostBy")?.map(boostOf);
  parameters.refuseUnread();
  const doc = index.get(id);
  if (!doc)
    throw new LimnError("UNKNOWN_ID", `No document has the id ${JSON.stringify(id)}. It may have been deleted.`);
  const query = find && text !== undefined ? ({ type: "find", text, ...find } as const) : text;
  const matches = query === undefined ? [] : index.matches(id, query, options);
  const explanation = query === undefined ? null : index.explain(id, query, { ...options, boostBy });
  return { doc, matches: matches.slice(0, MAX_MATCHES), totalMatches: matches.length, explanation };
}

function termVector(index: Index, parameters: Parameters): object {
  const [id, field] = [parameters.required("id"), parameters.required("field")];
  parameters.refuseUnread();
  return index.termVector(id, field) ?? { field, terms: [] };
}

interface AskedQuery {
  /** Undefined where the query is absent or blank. */
  text: string | undefined;
  options: QueryOptions;
  /** Present if the text is for `find`. */
  find: { expand: boolean } | undefined;
}

function readQuery(parameters: Parameters): AskedQuery {
  const text = parameters.text("q");
  const isFind = parameters.choice("mode", ["search", "find"]) === "find";
  const expand = parameters.flag("expand");
  if (expand && !isFind) throw new LimnError("INVALID_ARGUMENT", '"expand" belongs to find. Add mode=find.');
  return {
    find: isFind ? { expand } : undefined,
    text: text?.trim() ? text : undefined,
    options: {
      fields: parameters.list("field"),
      operator: parameters.choice("operator", ["or", "and"]),
      prefix: parameters.flag("prefix"),
      fuzzy: parameters.flag("fuzzy"),
      timeZone: parameters.text("timeZone"),
    },
  };
}

function readConditions(parameters: Parameters): Pick<SearchOptions, "filter" | "where"> {
  const filter = [...(parameters.list("filter") ?? []), ...parameters.prefixed("is.").map(valueFilter)];
  return { filter: filter.length > 0 ? filter : undefined, where: whereOf(parameters.list("where")) };
}

/** `added=month` counts a date field by month. `stats` asks for a facet's least and greatest value alone. */
function readFacets(parameters: Parameters): Record<string, FacetOptions> {
  const limit = parameters.integer("facetLimit", MAX_BUCKETS);
  const facets = (parameters.list("facet") ?? []).map((text) => {
    const [, name = text, interval] = /^(.+)=(day|month|year)$/s.exec(text) ?? [];
    return [name, { interval, limit }];
  });
  const stats = (parameters.list("stats") ?? []).map((name) => [name, { limit: 0 }]);
  return Object.fromEntries([...stats, ...facets]);
}

function valueFilter([field, text]: [string, string]): QueryInput {
  return { type: "match", field, text, mode: "phrase" };
}

/** Every stored text field gets a snippet: where it has no match, its opening. */
function snippetOptions(index: Index, format: "html" | "parts"): HighlightOptions | false {
  const fields = Object.entries(index.schema)
    .filter(([, field]) => typeof field === "object" && field.type === "text" && field.stored !== false)
    .map(([name]) => name);
  if (fields.length === 0) return false;
  return {
    fields,
    format,
    snippets: 2,
    order: "text",
    fragmentSize: SNIPPET_LENGTH,
    maxAlternateFieldLength: SNIPPET_LENGTH,
    perField: Object.fromEntries(fields.map((name) => [name, { alternateField: name }])),
  };
}
