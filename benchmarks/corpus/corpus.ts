import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "../paths.ts";
import { readJsonLines, writeJsonLines } from "./json-lines.ts";
import { type BenchQuery, drawQueries } from "./queries.ts";
import { type Doc, readSource, type SourceName } from "./sources.ts";

/** Other states of an index: after a tenth of its documents were replaced in small commits, and with stemming. */
export const VARIANTS = ["replaced", "english"] as const;
export type Variant = (typeof VARIANTS)[number];

export interface Corpus {
  /** Names its files and indexes: `short`, `short-3000`, `short-x10`. */
  name: string;
  source: SourceName;
  /** How many times it holds each document. */
  scale: number;
  variant?: Variant;
  /** JSON Lines of `Doc`. */
  file: string;
  documents: number;
  bytes: number;
  queries: BenchQuery[];
}

/** Returns the path of a JSON Lines file in the cache, writing it first if it is not there. */
export function cachedFile(name: string, rows: () => Iterable<unknown>): string {
  const path = join(CACHE, `${name}.jsonl`);
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(path)) writeJsonLines(path, rows());
  return path;
}

/** The first `limit` documents of a source, or all, with queries drawn from them. */
export function loadCorpus(source: SourceName, seed: number, limit?: number): Corpus {
  const name = limit === undefined ? source : `${source}-${limit}`;
  const file = cachedFile(name, () => readSource(source).slice(0, limit));
  const docs = [...readJsonLines<Doc>(file)];
  const queryFile = cachedFile(`${name}.queries-${seed}`, () => drawQueries(docs, seed));
  const queries = [...readJsonLines<BenchQuery>(queryFile)];
  return { name, source, scale: 1, file, documents: docs.length, bytes: statSync(file).size, queries };
}

/** Every tenth document, to be put again. */
export function replacementsFile({ name, file }: Corpus): string {
  return cachedFile(`${name}.tenth`, () => [...readJsonLines<Doc>(file)].filter((_, at) => at % 10 === 0));
}

/** The whole corpus, `scale` times in a row under distinct ids, with the same queries. */
export function repeatCorpus(plain: Corpus, scale: number): Corpus {
  const name = `${plain.name}-x${scale}`;
  const file = cachedFile(name, function* (): Generator<Doc> {
    for (let copy = 0; copy < scale; copy++) {
      for (const doc of readJsonLines<Doc>(plain.file)) yield { ...doc, id: `${copy}-${doc.id}` };
    }
  });
  return { ...plain, name, scale, file, documents: plain.documents * scale, bytes: statSync(file).size };
}
