import { type AnalyzerSpec, createAnalyzer } from "@limn/analysis";
import { refusalOf } from "../../../test/support/refusal.ts";
import { describeQuery } from "../src/inspect.ts";
import type { QueryInput } from "../src/kinds/query.ts";
import type { QueryContext, QueryField } from "../src/parser/scope.ts";
import { resolveQuery } from "../src/resolve.ts";
import { termPattern, termsMatching } from "../src/terms/term-pattern.ts";

const text = (spec: AnalyzerSpec): QueryField => ({ type: "text", analyzer: createAnalyzer(spec) });
const groups = [
  ["nz", "new zealand"],
  ["tv", "telly"],
];

const FIELDS = new Map<string, QueryField>([
  ["body", text("general")],
  ["title", text("general")],
  ["en", text("english")],
  ["syn", text({ tokenizer: "standard", filters: ["lowercase", { type: "synonyms", groups }] })],
  ["parts", text({ tokenizer: "whitespace", filters: [{ type: "wordDelimiter", catenateWords: true }, "lowercase"] })],
  ["grams", text({ tokenizer: { type: "ngram", min: 3, max: 3 }, filters: ["lowercase"] })],
  ["whole", text({ tokenizer: "keyword", filters: ["lowercase"] })],
  ["raw", text("whitespace")],
  ["tags", { type: "keyword", analyzer: undefined }],
  ["year", { type: "number", analyzer: undefined }],
  ["added", { type: "date", analyzer: undefined }],
  ["draft", { type: "boolean", analyzer: undefined }],
]);

export const FIELD_NAMES = [...FIELDS.keys()];

export function contextOf(options: Partial<QueryContext> = {}): QueryContext {
  return { field: (name) => FIELDS.get(name), fieldNames: FIELD_NAMES, fields: ["body"], ...options };
}

export const resolved = (input: unknown, options?: Partial<QueryContext>) =>
  resolveQuery(input as QueryInput, contextOf(options));

/** The resolved query in one line, with the field `body` left unsaid. */
export const read = (input: unknown, options?: Partial<QueryContext>) =>
  describeQuery(resolved(input, options)).replaceAll("body:", "");

/** The code and message of the LimnError that `action` throws. */
export const refusal = (action: () => unknown): string => refusalOf(action) ?? "accepted";

/** A pattern as a test of one term. */
export function termPredicate(query) {
  const pattern = termPattern(query);
  return { prefix: pattern.prefix, test: (term: string) => termsMatching(pattern, [term]).length > 0 };
}
