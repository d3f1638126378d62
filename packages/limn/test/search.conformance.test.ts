import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readCases } from "../../../test/support/conformance.ts";
import { joinedRanges } from "../../../test/support/reference/marked-text.ts";
import { type Index, openIndex } from "../src/index.ts";

interface Case {
  kind: string;
  query: string;
  total: number;
  hits: { id: string; score: number; ranges?: [number, number][] }[];
}

const cases: Case[] = readCases("search.jsonl.gz");
const corpus = readCases("corpus.jsonl.gz");
const standard = { type: "text", analyzer: "standard" } as const;
const fields = ["body"];

function expectAnswer(index: Index, { query, total, hits: expected }: Case): void {
  expect.soft(index.count(query, { fields }), query).toBe(total);
  expect.soft(index.search(query, { fields, exactTotal: true }), query).toMatchObject({ total, totalIsExact: true });
  // Fuzzy cases give a total alone.
  if (expected.length === 0 && total > 0) return;

  const { hits } = index.search(query, { fields, select: [] });
  expect
    .soft(
      hits.map(({ id }) => id),
      query,
    )
    .toEqual(expected.map(({ id }) => id));
  for (const [rank, { id, score, ranges }] of expected.entries()) {
    expect.soft(Math.abs(hits[rank]?.score - score), `${query}: score of ${id}`).toBeLessThan(1e-4);
    if (!ranges) continue;
    const matches = index.matches(id, query, { fields }).filter(({ field }) => field === "body");
    expect.soft(joinedRanges(matches), `${query}: ranges of ${id}`).toEqual(ranges);
  }
}

describe.each([
  ["one commit", corpus.length],
  ["many commits", 300],
])("Lucene's answers on an index made in %s", (_, documentsPerCommit) => {
  let folder: string;
  let index: Index;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "limn-test-"));
    index = openIndex(folder, { schema: { title: standard, body: standard } });
    for (const [ordinal, document] of corpus.entries()) {
      index.put(document);
      if ((ordinal + 1) % documentsPerCommit === 0) index.commit();
    }
    index.commit();
  });

  afterAll(() => {
    index.close();
    rmSync(folder, { recursive: true });
  });

  test.each([...new Set(cases.map(({ kind }) => kind))])("%s", (kind) => {
    for (const line of cases) if (line.kind === kind) expectAnswer(index, line);
  });
});
