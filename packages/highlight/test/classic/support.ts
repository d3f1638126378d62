import { createAnalyzer, type Token } from "@limn/analysis";
import { type FieldVector, memorySource, TermVectorsReader, TermVectorsWriter } from "@limn/codec";
import type { PhraseQuery, SpanTermQuery, TermQuery } from "@limn/query";
import { expect } from "vitest";
import { Highlighter, NullFragmenter, type Scorer, SimpleHTMLFormatter, type TokenSource } from "../../src/public.ts";

export const standard = createAnalyzer("standard");
export const field = "body";

export const term = (word: string, boost?: number): TermQuery => ({ type: "term", field, term: word, boost });
export const spanTerm = (word: string): SpanTermQuery => ({ type: "spanTerm", field, term: word });
export const phrase = (words: string, slop?: number): PhraseQuery => ({
  type: "phrase",
  field,
  terms: words.split(" "),
  slop,
});
export const token = (word: string, position: number, start: number, end: number): Token => ({
  term: word,
  position,
  start,
  end,
});

export const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

/** The whole text with its matches in brackets, or null. */
export function marked(scorer: Scorer, text: string, tokens: TokenSource = standard) {
  const formatter = new SimpleHTMLFormatter("[", "]");
  return new Highlighter({ scorer, formatter, fragmenter: new NullFragmenter() }).getBestFragment(tokens, text);
}

/** The tokens after a trip through term vector files. */
export function storedVector(tokens: Iterable<Token>, { positions = true, offsets = true, payloads = false } = {}) {
  const byTerm = new Map<string, Token[]>();
  for (const one of tokens) {
    if (!byTerm.has(one.term)) byTerm.set(one.term, []);
    byTerm.get(one.term)?.push(one);
  }
  const terms = Array.from(byTerm, ([word, list]) => ({
    term: word,
    freq: list.length,
    ...(positions && { positions: list.map(({ position }) => position) }),
    ...(offsets && { starts: list.map(({ start }) => start), ends: list.map(({ end }) => end) }),
    ...(payloads && { payloads: list.map(({ payload }) => payload ?? new Uint8Array()) }),
  }));
  const files: Buffer[][] = [[], [], []];
  const [data, index, meta] = files.map((file) => ({ write: (bytes: Uint8Array) => file.push(Buffer.from(bytes)) }));
  const writer = new TermVectorsWriter({ data, index, meta }, new Uint8Array(16));
  writer.addDocument([{ field: 0, terms }]);
  writer.finish();
  const sources = files.map((file) => memorySource("vectors", Buffer.concat(file)));
  const reader = new TermVectorsReader({ data: sources[0], index: sources[1], meta: sources[2] });
  return reader.document(0).field(0) as FieldVector;
}
