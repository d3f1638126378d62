import type { BooleanQuery, PhraseQuery, Query, RangeQuery } from "./query.ts";

/** One line for people to read, close to the query syntax. `#` marks a filter and `?` a gap in a phrase. */
export function describeQuery(query: Query): string {
  const bare = query.type === "boolean" && !query.minimumShouldMatch && (query.boost ?? 1) === 1;
  return (bare && describeClauses(query)) || describePart(query);
}

function describePart(query: Query): string {
  const { boost = 1 } = query;
  if (query.type === "constantScore") return `${describeUnboosted(query)}^=${boost}`;
  return boost === 1 ? describeUnboosted(query) : `${describeUnboosted(query)}^${boost}`;
}

function describeUnboosted(query: Query): string {
  switch (query.type) {
    case "term":
    case "spanTerm":
      return `${query.field}:${query.term}`;
    case "synonym":
      return `${query.field}:synonym(${query.terms.join(", ")})`;
    case "phrase":
      return `${query.field}:"${describeSlots(query)}"${query.prefix ? "*" : ""}${tilde(query.slop)}`;
    case "prefix":
      return `${query.field}:${query.prefix}*`;
    case "wildcard":
      return `${query.field}:${query.pattern}`;
    case "regexp":
      return `${query.field}:/${query.pattern}/`;
    case "fuzzy":
      return `${query.field}:${query.term}~${query.edits ?? 2}`;
    case "range":
      return `${query.field}:${describeBounds(query)}`;
    case "exists":
      return `${query.field}:*`;
    case "ids":
      return query.ids.length === 1 ? `id:${query.ids[0]}` : `id:(${query.ids.join(" ")})`;
    case "matchAll":
      return "*:*";
    case "matchNone":
      return "nothing";
    case "boolean":
      return `(${describeClauses(query)})${tilde(query.minimumShouldMatch)}`;
    case "disMax":
      return `(${query.queries.map(describePart).join(" | ")})${tilde(query.tieBreaker)}`;
    case "constantScore":
      return `(${describeQuery(query.query)})`;
    case "spanNear":
      return `${call(query.ordered === false ? "near" : "inOrder", query.clauses)}${tilde(query.slop)}`;
    case "spanOr":
      return call("or", query.clauses);
    case "spanNot":
      return call("not", [query.include, query.exclude], query.pre ?? 0, query.post ?? 0);
    case "spanFirst":
      return call("first", [query.match], query.end);
    case "spanMultiTerm":
      return call("span", [query.match]);
    case "spanPayloadCheck":
      return call("payloads", [query.match], JSON.stringify(query.payloads));
  }
}

function describeClauses({ must = [], should = [], filter = [], mustNot = [] }: BooleanQuery): string {
  const marked = (mark: string, parts: Query[]): string[] => parts.map((part) => mark + describePart(part));
  return [...marked("+", must), ...marked("", should), ...marked("#", filter), ...marked("-", mustNot)].join(" ");
}

function describeSlots({ terms, positions }: PhraseQuery): string {
  const slots = terms.map((slot, index) => {
    const step = positions && index > 0 ? positions[index] - positions[index - 1] : 1;
    const before = index === 0 ? "" : step === 0 ? "&" : ` ${"? ".repeat(step - 1)}`;
    return before + (typeof slot === "string" ? slot : `(${slot.join("|")})`);
  });
  return slots.join("");
}

function describeBounds({ gt, gte, lt, lte }: RangeQuery): string {
  return `${gt === undefined ? "[" : "{"}${gt ?? gte ?? "*"} TO ${lt ?? lte ?? "*"}${lt === undefined ? "]" : "}"}`;
}

function call(name: string, parts: readonly Query[], ...rest: (string | number)[]): string {
  return `${name}(${[...parts.map(describePart), ...rest].join(", ")})`;
}

function tilde(value: number | undefined): string {
  return value ? `~${value}` : "";
}
