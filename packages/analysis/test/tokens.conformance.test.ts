import { expect, test } from "vitest";
import { readCases } from "../../../test/support/conformance.ts";
import { createAnalyzer } from "../src/index.ts";

test("standard gives Lucene's tokens for the corpus", () => {
  const analyzer = createAnalyzer("standard");
  const bodies = new Map(readCases("corpus.jsonl.gz").map(({ id, body }) => [id, body]));
  const cases = readCases("tokens.jsonl.gz");
  expect(cases.length).toBeGreaterThan(0);
  for (const { id, tokens } of cases) {
    const found = Array.from(analyzer.tokenStream(bodies.get(id)), ({ term, start, end }) => [term, start, end]);
    // Comparing JSON first is many times quicker, and the deep comparison then shows the difference.
    if (JSON.stringify(found) !== JSON.stringify(tokens)) expect(found, id).toEqual(tokens);
  }
});
