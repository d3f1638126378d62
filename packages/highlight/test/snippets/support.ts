import { type AnalyzerSpec, createAnalyzer, loadTokens, TokenBuffer, vectorOf } from "@limn/analysis";
import type { Query } from "@limn/query";
import { SnippetHighlighter, type SnippetOptions } from "../../src/snippets/index.ts";
import type { HighlightDocument, TextValue } from "../../src/sources.ts";

export type Values = Record<string, string | string[]>;

export const BRACKETS = { format: "text", tags: { pre: "[", post: "]" } } as const;

export const term = (word: string, field = "body"): Query => ({ type: "term", field, term: word });
export const anyOf = (...should: (Query | string)[]): Query => ({
  type: "boolean",
  should: should.map((part) => (typeof part === "string" ? term(part) : part)),
});
export const phrase = (words: string, slop = 0): Query => ({
  type: "phrase",
  field: "body",
  terms: words.split(" "),
  slop,
});

/** Words with no sentence among them. */
export const filler = (words: number) => "lorem ipsum dolor sit amet ".repeat(words / 5);

export function documentOf(
  values: Values,
  spec: AnalyzerSpec = "standard",
  wrap: (text: string) => TextValue = (text) => text,
): HighlightDocument {
  const analyzer = createAnalyzer(spec);
  const itemsOf = (field: string) => (Object.hasOwn(values, field) ? [values[field]].flat() : []);
  return {
    satisfies: () => true,
    text: (field) => itemsOf(field).map(wrap),
    vector(field, { unstemmed }) {
      let base = 0;
      let origin = 0;
      const tokens = itemsOf(field).flatMap((item) => {
        const own = [...((unstemmed && analyzer.unstemmed) || analyzer).tokenStream(item)].map((token) => ({
          ...token,
          position: origin + token.position,
          start: base + token.start,
          end: base + token.end,
        }));
        base += item.length + 1;
        origin += item.length + 2000;
        return own;
      });
      const buffer = new TokenBuffer();
      loadTokens(tokens, base, buffer);
      return vectorOf(buffer);
    },
  };
}

export function highlighterOf(
  query: Query,
  options: SnippetOptions,
  fields = ["body"],
  documentFrequency = (_field: string, _term: string) => 1,
) {
  const statistics = { documentCount: 1000, documentFrequency };
  return new SnippetHighlighter(query, options, { fields, defaultFields: fields, otherFields: ["year"], statistics });
}

/** The snippets of each field, with brackets around the matches. */
export function shownFields(values: Values, query: Query, options: SnippetOptions = {}, spec?: AnalyzerSpec) {
  const highlighter = highlighterOf(query, { ...BRACKETS, ...options }, Object.keys(values));
  const entries = Object.entries(highlighter.highlight(documentOf(values, spec)));
  return Object.fromEntries(entries.map(([field, snippets]) => [field, snippets.map(({ marked }) => marked)]));
}

export function shown(body: string | string[], query: Query, options: SnippetOptions = {}, spec?: AnalyzerSpec) {
  return shownFields({ body }, query, options, spec).body ?? [];
}
