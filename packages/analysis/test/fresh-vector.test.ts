import { join } from "node:path";
import { type FieldInput, openTermVectorFiles, writeTermVectorFiles } from "@limn/codec";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { createAnalyzer, type Token, TokenBuffer, vectorOf } from "../src/index.ts";
import { randomText } from "./support/samples.ts";

function fieldOf(tokens: Token[]): FieldInput {
  const hasPayloads = tokens.some(({ payload }) => payload);
  const terms = [...new Set(tokens.map(({ term }) => term))].map((term) => {
    const own = tokens.filter((token) => token.term === term);
    return {
      term,
      freq: own.length,
      positions: own.map(({ position }) => position),
      starts: own.map(({ start }) => start),
      ends: own.map(({ end }) => end),
      payloads: hasPayloads ? own.map(({ payload }) => payload ?? new Uint8Array()) : undefined,
    };
  });
  return { field: 0, terms };
}

test("a fresh vector answers as a stored one does, long after its buffer was reused", () => {
  const random = new Random(SEED);
  const analyzer = createAnalyzer({ tokenizer: "whitespace", filters: ["delimitedPayload", "wordDelimiter"] });
  const texts = Array.from({ length: rounds(150) }, () => `a ${randomText(random, random.chance(0.03) ? 6000 : 150)}`);
  const buffer = new TokenBuffer();
  const vectors = texts.map((text) => {
    analyzer.analyze(text, buffer);
    return vectorOf(buffer);
  });

  const path = join(scratchFolder(), "_0");
  writeTermVectorFiles(
    path,
    texts.map((text) => [fieldOf([...analyzer.tokenStream(text)])]),
  );
  const reader = openTermVectorFiles(path);
  onTestFinished(() => reader.close());

  vectors.forEach((fresh, doc) => {
    const stored = reader.document(doc).field(0);
    // Enough terms to pass from scanning for each to grouping them all.
    for (const term of ["", "absent", "\ud83d", ...stored.terms("").slice(-50)]) {
      expect(fresh.occurrences(term)).toEqual(stored.occurrences(term));
    }
    for (const prefix of ["", "a", "漢", "😀", "\ud83d", "zzz"])
      expect(fresh.terms(prefix)).toEqual(stored.terms(prefix));
    expect(fresh.entries()).toEqual(stored.entries());
    expect(fresh.hasPayloads).toBe(stored.hasPayloads);
  });
});

test("a text without tokens has an empty vector", () => {
  const vector = vectorOf(new TokenBuffer());
  expect([vector.occurrences("a"), vector.terms(""), vector.entries()]).toEqual([undefined, [], []]);
});
