import { inspect } from "node:util";
import { checkIndex, type Index, LimnError, mergeIndexes, openIndex } from "@limn/limn";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { indexOf, opened, refusal } from "./support.ts";

const schema = { body: "text", tag: "keyword", year: "number", day: "date" } as const;
const shelf = () => indexOf(schema, [{ body: "fox", tag: "red", year: 2001 }, { body: "fox" }]);
const sparse = new Array(1);

test.each<[unknown, string, string]>([
  [null, "INVALID_ARGUMENT", "The options of search must be an object, not null"],
  [new Map(), "INVALID_ARGUMENT", "not an instance of Map"],
  [{ size: 5 }, "INVALID_ARGUMENT", 'search has no option "size". It takes: fields'],
  [{ limit: "5" }, "INVALID_ARGUMENT", '"limit" of search must be a whole number from 0, not "5"'],
  [{ offset: -1 }, "INVALID_ARGUMENT", '"offset"'],
  [{ offset: 100_000 }, "LIMIT_EXCEEDED", 'Page on with "after"'],
  [{ after: { id: "0" } }, "INVALID_ARGUMENT", 'the "next" of the page before'],
  [{ after: "0" }, "INVALID_ARGUMENT", '"next"'],
  [{ fields: { body: 2 } }, "INVALID_ARGUMENT", '["title^2", "body"]'],
  [{ fields: sparse }, "INVALID_ARGUMENT", "an array that holds undefined"],
  [{ fields: ["text"] }, "UNKNOWN_FIELD", '"body"'],
  [{ operator: "AND" }, "INVALID_ARGUMENT", '"or" or "and"'],
  [{ fuzzy: 0.2 }, "INVALID_ARGUMENT", "0, 1 or 2"],
  [{ select: "body" }, "INVALID_ARGUMENT", "an array of field names"],
  [{ filter: { tag: "red" } }, "INVALID_QUERY", '{ type: "term", field: "tags", term: "red" }, or a string'],
  [{ filter: ["tag:red", 5] }, "INVALID_QUERY", "filter[1]"],
  [{ sort: { year: "desc" } }, "INVALID_ARGUMENT", '"-year" (descending)'],
  [{ sort: [["year", "desc"]] }, "INVALID_ARGUMENT", "{ field, order }"],
  [{ sort: "year:desc" }, "UNKNOWN_FIELD", '"-year" (descending)'],
  [{ sort: "score" }, "UNKNOWN_FIELD", '"_score"'],
  [{ sort: { field: "year", direction: "desc" } }, "INVALID_ARGUMENT", "It takes: field, order"],
  [{ sort: { field: "year", order: -1 } }, "INVALID_ARGUMENT", '"asc" or "desc"'],
  [{ sort: "body" }, "INVALID_ARGUMENT", "Only a keyword, number, date or boolean field can sort"],
  [{ facets: [{ field: "tag" }] }, "INVALID_ARGUMENT", "{ tags: { limit: 5 } }, not an array that holds an object"],
  [{ facets: { tag: true } }, "INVALID_ARGUMENT", 'facets["tag"] must be an object such as {}'],
  [{ facets: ["body"] }, "INVALID_ARGUMENT", '"body" is a text field'],
  [{ facets: ["tags"] }, "UNKNOWN_FIELD", '"tag"'],
  [{ facets: { tag: { ranges: [] } } }, "INVALID_ARGUMENT", "Only a number or date field"],
  [{ facets: { year: { ranges: [[1, 2]] } } }, "INVALID_ARGUMENT", "{ from: 10, to: 20 }"],
  [{ facets: { year: { ranges: sparse } } }, "INVALID_ARGUMENT", 'facets["year"].ranges[0]'],
  [{ facets: { year: { ranges: [{ gte: 1 }] } } }, "INVALID_ARGUMENT", "It takes: label, from, to"],
  [{ facets: { day: { ranges: [{ to: "soon" }] } } }, "INVALID_ARGUMENT", 'must be a date, not "soon"'],
])("search refuses %j", (options, code, advice) => {
  const message = refusal(() => shelf().search("fox", options));
  expect(message.split(":")[0]).toBe(code);
  expect(message).toContain(advice);
});

test.each<[unknown, unknown, RegExp]>([
  ["", {}, /^INVALID_ARGUMENT: The folder/],
  [{ schema }, undefined, /^INVALID_ARGUMENT: The folder/],
  [undefined, {}, /^INDEX_NOT_FOUND: .*give a schema/],
  [undefined, { schema, readonly: true }, /^INDEX_NOT_FOUND/],
  [undefined, schema, /^INVALID_ARGUMENT: .*"body". It takes: schema/],
  [undefined, { schema, readOnly: true }, /^INVALID_ARGUMENT: .*readonly/],
  [undefined, { schema, memoryBudget: "1GB" }, /^INVALID_ARGUMENT: .*"memoryBudget"/],
  [undefined, { schema, analyzers: [] }, /^INVALID_ARGUMENT: .*"analyzers"/],
])("openIndex refuses %j, %j", (folder, options, message) => {
  expect(refusal(() => openIndex(folder ?? scratchFolder(), options))).toMatch(message);
});

/** Each method with sound arguments, and with every option that it has. */
const QUERY = { fields: ["body"], operator: "or", strict: true, prefix: true, fuzzy: 1 };
const RESULTS = {
  filter: "tag:red",
  timeout: 60_000,
  limit: 1,
  offset: 0,
  after: undefined,
  sort: [{ field: "year", order: "asc" }],
  facets: { year: { field: "year", limit: 1, ranges: [{ label: "all", from: 0, to: 1 }] } },
  select: ["body"],
  highlight: { fields: ["body"], snippets: 1, query: "fox" },
  exactTotal: true,
};
const CALLS: Record<string, unknown[]> = {
  put: [{ id: "a", body: "fox", tag: ["red"], year: 1, day: 1, extra: 1 }],
  delete: ["0"],
  setMetadata: ["key", 1],
  commit: [],
  rollback: [],
  import: [[{ id: "a" }], { threads: 0, signal: undefined, onProgress: undefined, onError: undefined }],
  search: ["fox", { ...QUERY, ...RESULTS }],
  find: ["fox", { ...QUERY, ...RESULTS, expand: true }],
  count: ["fox", QUERY],
  get: ["0"],
  has: ["0"],
  getMetadata: ["key"],
  documents: [],
  highlight: ["0", "fox", { ...QUERY, searchFields: ["body"], text: { body: "fox" } }],
  matches: ["0", "fox", { ...QUERY, text: { body: "fox" } }],
  termVector: ["0", "body"],
  termVectors: ["0"],
  tokens: ["0", "body"],
  explain: ["0", "fox", QUERY],
  suggest: ["fo", { fields: ["body"], limit: 1 }],
  similar: ["0", { fields: ["body"], maxTerms: 5, ...RESULTS }],
  parse: [{ type: "range", field: "year", gte: 1 }, QUERY],
  stats: [],
};
const LISTS = [[], [null], new Array(1), Object.assign([], { 1: "body" })];
const JUNK = [undefined, null, true, -1, 1.5, Number.NaN, 1 / 0, 5n, "", "\ud800", Symbol(), () => {}, ...LISTS, {}];

/** Copies of `value` with one part, at any depth, replaced by junk. */
function* spoilt(value: unknown): Generator<unknown> {
  if (typeof value !== "object" || value === null) return;
  for (const [key, part] of Object.entries(value)) {
    for (const other of [...JUNK, Object.create(null), new Map(), new Date(Number.NaN), ...spoilt(part)]) {
      yield Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: other });
    }
  }
}

/** "ok", or the code of the LimnError. */
async function outcome(index: Index, method: string, parameters: unknown[]) {
  try {
    await index[method](...parameters);
    return "ok";
  } catch (error) {
    if (error instanceof LimnError) return error.code;
    throw new Error(`${method} failed without a code on ${inspect(parameters, { depth: 6 })}`, { cause: error });
  }
}

test.each(Object.entries(CALLS).filter(([, parameters]) => parameters.length > 0))(
  "%s answers junk in any argument or option with a result or a LimnError",
  async (method, parameters) => {
    const index = shelf();
    expect(await outcome(index, method, parameters)).toBe("ok");
    const outcomes = new Set<string>();
    for (const junk of spoilt(parameters)) outcomes.add(await outcome(index, method, junk));
    expect([...outcomes].some((code) => code.startsWith("INVALID_"))).toBe(true);
    index.commit();
    expect(index.count("id:1 AND fox")).toBe(1);
  },
);

test("the other entry points check their arguments too", async () => {
  expect(refusal(() => shelf().statistics.documentFrequency("body", 5))).toMatch(/^INVALID_ARGUMENT: A term/);
  for (const job of [() => checkIndex(5), () => mergeIndexes(scratchFolder(), []), () => shelf().backup(null)]) {
    await expect(job()).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  }
});

test("an unknown id is named", async () => {
  const index = shelf();
  for (const method of ["highlight", "matches", "termVector", "termVectors", "tokens", "explain", "similar"]) {
    expect(refusal(() => index[method]("gone", ...CALLS[method].slice(1)))).toMatch(/^UNKNOWN_ID: .*"gone"/);
  }
});

test("a closed index refuses every call, and a read-only one every write", async () => {
  const folder = scratchFolder();
  const closed = openIndex(folder, { schema });
  closed.put({ id: "0", body: "fox" });
  closed.close();
  const reader = opened(folder, { readonly: true });
  const writes = ["put", "delete", "setMetadata", "commit", "rollback", "import", "optimize"];
  for (const [method, parameters] of Object.entries({ ...CALLS, check: [], optimize: [] })) {
    expect([method, await outcome(closed, method, parameters)]).toEqual([method, "INDEX_CLOSED"]);
    const expected = writes.includes(method) ? "READ_ONLY" : "ok";
    expect([method, await outcome(reader, method, parameters)]).toEqual([method, expected]);
  }
});
