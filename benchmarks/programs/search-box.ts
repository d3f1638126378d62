/** Reads one job of the search-box benchmark as JSON, and writes its result. */
import { readFileSync, rmSync } from "node:fs";
import Database from "better-sqlite3";
import { type Index, openIndex } from "limn-search";
import MiniSearch from "minisearch";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { Doc } from "../corpus/sources.ts";

/** `corpus` is a file of documents, and `folder` is where their index goes. */
export type SearchBoxJob = { corpus: string; folder: string } & (
  | { name: "typed"; queries: string[] }
  | { name: "judged"; queries: string[] }
  | { name: "build"; language: string | undefined }
  | { name: "keystrokes"; queries: string[] }
  | { name: "misspellings"; pairs: string[][] }
);

export interface SearchBoxResults {
  /** For Limn, FTS5's two ways and MiniSearch: the first hit of each query, and the mean time of the best pass. */
  typed: { firsts: (string | null)[]; millis: number }[];
  /** The top ten of each query. */
  judged: Record<"plain" | "expanded", string[][]>;
  build: { seconds: number };
  /** The time of each keystroke, by pass. */
  keystrokes: number[][];
  misspellings: Record<"meant" | "known" | "corrected", number>;
}

const PASSES = 3;

const docsOf = (corpus: string): Iterable<Doc> => readJsonLines<Doc>(corpus);

async function build({ corpus, folder }: SearchBoxJob, language: string | undefined): Promise<Index> {
  rmSync(folder, { recursive: true, force: true });
  const index = openIndex(folder, { language, schema: { title: { type: "text", boost: 2 }, body: "text" } });
  await index.import(docsOf(corpus));
  return index;
}

type SearchBox = (text: string) => string | undefined;

function fts5Boxes({ corpus, folder }: SearchBoxJob): SearchBox[] {
  rmSync(`${folder}.db`, { force: true });
  const db = new Database(`${folder}.db`);
  db.exec("PRAGMA journal_mode = OFF; PRAGMA mmap_size = 2000000000");
  db.exec("CREATE VIRTUAL TABLE docs USING fts5(title, body, tokenize = 'porter unicode61')");
  const insert = db.prepare("INSERT INTO docs (rowid, title, body) VALUES (?, ?, ?)");
  const ids: string[] = [];
  db.transaction(() => {
    for (const { id, title, body } of docsOf(corpus)) insert.run(ids.push(id) - 1, title, body);
  })();
  db.exec("INSERT INTO docs (docs) VALUES ('optimize')");
  const select = db
    .prepare<[string], number>("SELECT rowid FROM docs WHERE docs MATCH ? ORDER BY bm25(docs, 2, 1) LIMIT 10")
    .pluck();
  const first = (text: string, joiner: string, scope: string = ""): string | undefined => {
    const words = text.match(/[\p{L}\p{N}]+/gu)?.map((word) => `"${word}"`);
    return words && ids[select.all(`${scope}${words.join(joiner)}*`)[0]];
  };
  return [
    (text) => first(text, " "),
    (text) => first(text, " + ", "title: ^") ?? first(text, " + ") ?? first(text, " ") ?? first(text, " OR "),
  ];
}

function miniSearchBox({ corpus }: SearchBoxJob): SearchBox {
  const prefix = (_: string, place: number, words: string[]): boolean => place === words.length - 1;
  const searchOptions = { boost: { title: 2 }, prefix, fuzzy: 0.2 };
  const index = new MiniSearch<Doc>({ fields: ["title", "body"], searchOptions });
  index.addAll([...docsOf(corpus)]);
  return (text) => (index.search(text, { combineWith: "AND" })[0] ?? index.search(text)[0])?.id;
}

function pass(box: SearchBox, queries: readonly string[]): SearchBoxResults["typed"][number] {
  const start = performance.now();
  const firsts = queries.map((text) => box(text) ?? null);
  return { firsts, millis: (performance.now() - start) / queries.length };
}

async function typed(job: SearchBoxJob, queries: readonly string[]): Promise<SearchBoxResults["typed"]> {
  const index = await build(job, "en");
  await index.optimize();
  const boxes = [(text: string) => index.find(text, { select: [] }).hits[0]?.id, ...fts5Boxes(job)];
  const passes = Array.from({ length: PASSES }, () => boxes.map((box) => pass(box, queries)));
  index.close();
  const best = boxes.map(
    (_, at) => passes.map((each) => each[at]).sort((left, right) => left.millis - right.millis)[0],
  );
  // It comes last, so that the others do not pay for collecting its heap.
  return [...best, pass(miniSearchBox(job), queries)];
}

function misspellings(index: Index, pairs: readonly string[][]): SearchBoxResults["misspellings"] {
  const isHeld = (word: string): boolean => index.count({ type: "find", text: `"${word}"` }) > 0;
  const meant = pairs.filter(([, right]) => isHeld(right));
  const unknown = meant.filter(([wrong]) => !isHeld(wrong));
  const corrected = unknown.filter(
    ([wrong, right]) => index.find(wrong, { select: [] }).corrected?.toLowerCase() === right.toLowerCase(),
  );
  return { meant: meant.length, known: meant.length - unknown.length, corrected: corrected.length };
}

async function perform(job: SearchBoxJob): Promise<SearchBoxResults[SearchBoxJob["name"]]> {
  if (job.name === "typed") return typed(job, job.queries);
  if (job.name === "build") {
    const start = performance.now();
    (await build(job, job.language)).close();
    return { seconds: (performance.now() - start) / 1000 };
  }
  const index = job.name === "judged" ? await build(job, "en") : openIndex(job.folder, { readonly: true });
  try {
    if (job.name === "misspellings") return misspellings(index, job.pairs);
    if (job.name === "keystrokes") {
      const box = (text: string): string | undefined => index.find(text, { highlight: true }).hits[0]?.id;
      return Array.from({ length: 2 }, () => job.queries.map((text) => pass(box, [text]).millis));
    }
    const topTens = (expand: boolean): string[][] =>
      job.queries.map((text) => index.find(text, { select: [], expand }).hits.map(({ id }) => id));
    return { plain: topTens(false), expanded: topTens(true) };
  } finally {
    index.close();
  }
}

process.stdout.write(JSON.stringify(await perform(JSON.parse(readFileSync(0, "utf8")))));
