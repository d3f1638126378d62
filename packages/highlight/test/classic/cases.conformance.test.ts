import { createAnalyzer, type TokenStream } from "@limn/analysis";
import { parseQuery } from "@limn/query";
import { expect, test } from "vitest";
import { readCases } from "../../../../test/support/conformance.ts";
import {
  DefaultEncoder,
  Highlighter,
  NullFragmenter,
  QueryScorer,
  QueryTermScorer,
  SimpleFragmenter,
  SimpleHTMLEncoder,
  SimpleHTMLFormatter,
  SimpleSpanFragmenter,
  TokenStreamFromTermVector,
} from "../../src/public.ts";
import { storedVector } from "./support.ts";

const analyzer = createAnalyzer("standard");
const sources: Record<string, (text: string) => TokenStream> = {
  analysis: (text) => analyzer.tokenStream(text),
  "a term vector": (text) => new TokenStreamFromTermVector(storedVector(analyzer.tokenStream(text))),
};

test.each(Object.keys(sources))("every recorded call agrees, with tokens from %s", (source) => {
  const bodies = new Map(readCases("corpus.jsonl.gz").map(({ id, body }) => [id, body]));
  const cases = readCases("classic.jsonl.gz");
  expect(cases.length).toBeGreaterThan(0);
  for (const { fragments, ...call } of cases) {
    const text = bodies.get(call.id);
    const query = parseQuery(call.query, { fields: ["body"], analyzer });
    const spans = new QueryScorer(query, { field: "body" });
    const fragmenters = {
      simple: new SimpleFragmenter(call.fragmentSize),
      span: new SimpleSpanFragmenter(spans, call.fragmentSize),
      null: new NullFragmenter(),
    };
    const highlighter = new Highlighter({
      scorer: call.scorer === "QueryScorer" ? spans : new QueryTermScorer(query, { field: "body" }),
      fragmenter: fragmenters[call.fragmenter as keyof typeof fragmenters],
      formatter: new SimpleHTMLFormatter("<B>", "</B>"),
      encoder: call.htmlEncoder ? new SimpleHTMLEncoder() : new DefaultEncoder(),
    });
    const { maxFragments, merge } = call;
    const found = highlighter.getBestTextFragments(sources[source](text), text, { maxFragments, merge });
    const scored = found.filter(({ score }) => score > 0).map(({ text, score }) => [text, score]);
    expect(scored, JSON.stringify(call)).toEqual(fragments);
  }
});
