import { type Corpus, cachedFile } from "../corpus/corpus.ts";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { Doc } from "../corpus/sources.ts";
import type { Options } from "../options.ts";
import { runJob } from "../processes.ts";
import type { Passes } from "../programs/protocol.ts";
import type { HighlightResult } from "../results.ts";
import { summarize } from "../statistics.ts";
import { withScratch } from "./folders.ts";

/** A pass goes through several documents, so that none is still decoded from the call before. */
const SIZES = [
  { size: "1 KB", characters: 1e3, count: 200 },
  { size: "100 KB", characters: 1e5, count: 20 },
  { size: "10 MB", characters: 1e7, count: 3 },
];

/** The rare word is put once in each document, three quarters of the way in. */
const WORDS = { rare: "quillwort", common: "the" };

function* cutDocuments(corpus: Corpus, characters: number, count: number): Generator<Omit<Doc, "title">> {
  const all = Array.from(readJsonLines<Doc>(corpus.file), (doc) => doc.body).join("\n");
  const text = all.repeat(Math.ceil((characters * count) / all.length));
  for (let ordinal = 0; ordinal < count; ordinal++) {
    const start = ordinal * Math.floor(text.length / count);
    const middle = start + characters * 0.75;
    const body = `${text.slice(start, middle)} ${WORDS.rare} ${text.slice(middle, start + characters)}`;
    yield { id: `h${ordinal}`, body: body.toWellFormed() };
  }
}

export function measureHighlight(corpus: Corpus, options: Options): HighlightResult[] {
  return SIZES.flatMap(({ size, characters, count }) => {
    const corpusFile = cachedFile(`${corpus.name}.cut${characters}`, () => cutDocuments(corpus, characters, count));
    const job = { corpusFile, words: WORDS, seconds: options.time / 2 };
    const [vectors, analysis] = [true, false].map((termVectors): Passes[] =>
      withScratch((folder) => runJob("limn", "highlight", { ...job, folder, termVectors }, options).passes),
    );
    return vectors.map((passes, at) => {
      if (passes.results !== analysis[at].results) {
        throw new Error(`At ${size}, vectors gave ${passes.results} snippets and analysis ${analysis[at].results}.`);
      }
      const [vectorsMicros, analysisMicros] = [summarize(passes).mean, summarize(analysis[at]).mean];
      return { size, characters, term: passes.name, vectorsMicros, analysisMicros };
    });
  });
}
