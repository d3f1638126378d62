// Common words make blocks of bits, and bring in the paths that work on whole blocks. Each is held to the path that
// works a document at a time.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sharedPhraseFilter } from "@limn/codec";
import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { rounds, SEED } from "../../../test/support/random.ts";
import { openIndex } from "../src/index.ts";

const WORDS = [..."abcdefgh"];
const word = fc.oneof(...WORDS.map((text, rank) => ({ arbitrary: fc.constant(text), weight: 3 ** (8 - rank) })));
const textOf = (maxLength) => fc.array(word, { minLength: 1, maxLength, size: "max" }).map((words) => words.join(" "));
const bodies = fc.sample(fc.oneof({ weight: 40, arbitrary: textOf(14) }, textOf(500)), { seed: SEED, numRuns: 6000 });

const folder = mkdtempSync(join(tmpdir(), "limn-test-"));
const index = openIndex(folder, { schema: { body: { type: "text", analyzer: "standard" } } });
afterAll(() => {
  index.close();
  rmSync(folder, { recursive: true });
});
for (const [at, body] of bodies.entries()) index.put({ id: `d${at}`, body });
// Too many positions for the kernels' memory.
index.put({ id: "d3000", body: "a b c ".repeat(70_000) });
index.commit();
for (let at = 0; at < 900; at += 7) index.put({ id: `d${at}`, body: bodies[at + 1] });
index.commit();

const someWords = (maxLength) => fc.array(fc.constantFrom(...WORDS), { minLength: 2, maxLength });
const sample = (arbitrary) => fc.sample(arbitrary, { seed: SEED, numRuns: rounds(60) });
/** Sorting by the score and then by more makes a search visit every match, and skip nothing. */
const exhaustively = (query, limit) => index.search(query, { select: [], limit, sort: ["_score", "id"] });
const scoresOf = ({ hits }) => hits.map(({ score }) => score);

test("the phrase filter finds the matches and frequencies that positions do", () => {
  const phrases = sample(fc.tuple(someWords(4), fc.constantFrom(0, 0, 1, 3, 40)));
  const queries = phrases.map(([words, slop]) => `"${words.join(" ")}"~${slop}`);
  const answers = () => queries.map((query) => [index.count(query), JSON.stringify(exhaustively(query, 7000).hits)]);
  const filtered = answers();
  const refusal = vi.spyOn(sharedPhraseFilter(), "find").mockImplementation((_terms, _shape, _blocks, from) => from);
  const plain = answers();
  expect(refusal).toHaveBeenCalled();
  refusal.mockRestore();
  for (const [at, query] of queries.entries()) expect(filtered[at], query).toEqual(plain[at]);
  for (const query of queries) {
    expect(scoresOf(index.search(query, { select: [] })), query).toEqual(scoresOf(exhaustively(query, 10)));
  }
});

test("counting by bits, and leading by optional clauses, agree with a visit to every match", () => {
  const signs = fc.array(fc.constantFrom("", "", "+", "+", "-"), { minLength: 4, maxLength: 4 });
  for (const [words, sign] of sample(fc.tuple(someWords(4), signs))) {
    const query = words.map((text, at) => sign[at] + text).join(" ");
    const all = index.search(query, { select: [], limit: 7000, exactTotal: true });
    expect(index.count(query), query).toBe(all.hits.length);
    const top = index.search(query, { select: [] });
    expect([top.hits, top.total], query).toEqual([all.hits.slice(0, 10), Math.min(all.total, 1000)]);
  }
});
