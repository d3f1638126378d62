/** Measures `find` as a search box: the first hit beside FTS5 and MiniSearch, questions, typos, keystrokes and cost. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { type Corpus, cachedFile, loadCorpus, repeatCorpus } from "./corpus/corpus.ts";
import { readJsonLines } from "./corpus/json-lines.ts";
import type { Doc } from "./corpus/sources.ts";
import { drawKeystrokes, drawTypedQueries, SITES, type Site, type TypedQuery } from "./corpus/typed-queries.ts";
import { CACHE } from "./paths.ts";
import { bundleProgram, programPath, runNode } from "./processes.ts";
import type { SearchBoxJob, SearchBoxResults } from "./programs/search-box.ts";
import { type Cell, megabytes, section, table } from "./report/format.ts";
import { mean, percentile } from "./statistics.ts";
import { folderBytes, readIntoCache } from "./suites/folders.ts";

const { values: options } = parseArgs({
  options: {
    suites: { type: "string", default: "typed,judged,dictionary" },
    relevance: { type: "string", default: process.env.LIMN_RELEVANCE ?? "" },
    docs: { type: "string" },
    queries: { type: "string", default: "200" },
    seed: { type: "string", default: "1" },
    scale: { type: "string" },
  },
});
const [seed, perKind] = [Number(options.seed), Number(options.queries)];
const docLimit = options.docs === undefined ? undefined : Number(options.docs);

const SEARCH_BOXES = ["Limn", "FTS5, all words", "FTS5, phrase first", "MiniSearch"];
const JUDGED_SETS = ["cranfield", "scifact", "npl"];
const BUILD_ROUNDS = 2;

const folderOf = (name: string): string => join(CACHE, `find-${name}`);
const share = (value: number): string => value.toFixed(3);

function run<Job extends SearchBoxJob>(job: Job): SearchBoxResults[Job["name"]] {
  return runNode([programPath("search-box")], JSON.stringify(job));
}

function print(heading: string, header: readonly string[], rows: readonly Cell[][]): void {
  process.stdout.write(`${section(`## ${heading}`, table(header, rows))}\n\n`);
}

function shortened(site: Site): Site {
  if (docLimit === undefined) return site;
  const docs = site.docs.slice(0, docLimit);
  const ids = new Set(docs.map(({ id }) => id));
  return { docs, links: site.links.filter(({ right }) => ids.has(right[0])) };
}

function typed(): void {
  for (const [source, read] of Object.entries(SITES)) {
    let known: Site | undefined;
    const site = (): Site => {
      known ??= shortened(read());
      return known;
    };
    const name = docLimit ? `${source}-${docLimit}` : source;
    const corpus = cachedFile(name, () => site().docs);
    const file = cachedFile(`${name}.seed${seed}.typed${perKind}`, () => drawTypedQueries(site(), seed, perKind));
    const rows = [...readJsonLines<TypedQuery>(file)];
    const results = run({ name: "typed", corpus, folder: folderOf(name), queries: rows.map(({ query }) => query) });
    const sharesOf = (kind?: string): string[] =>
      results.map(({ firsts }) =>
        share(
          mean(
            rows.flatMap((row, at) => (kind && row.kind !== kind ? [] : Number(row.right.includes(firsts[at] ?? "")))),
          ),
        ),
      );
    const fts5 = Math.min(results[1].millis, results[2].millis);
    print(
      `First hit right: ${name}, ${rows.length} queries`,
      ["Kind", ...SEARCH_BOXES],
      [
        ...[...new Set(rows.map(({ kind }) => kind))].map((kind) => [kind, ...sharesOf(kind)]),
        ["All", ...sharesOf()],
        ["Mean time, ms", ...results.map(({ millis }) => millis)],
        ["Time over FTS5's faster way", ...results.map(({ millis }) => millis / fts5)],
      ],
    );
  }
}

function readCompressed<Row>(set: string, name: string): Row[] {
  const text = gunzipSync(readFileSync(join(options.relevance, set, `${name}.jsonl.gz`))).toString();
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

function ndcg(ids: readonly string[], gain: Record<string, number>): number {
  const discounted = (gains: number[]): number =>
    gains.slice(0, 10).reduce((sum, value, rank) => sum + value / Math.log2(rank + 2), 0);
  const ideal = discounted(Object.values(gain).sort((left, right) => right - left));
  return ideal > 0 ? discounted(ids.map((id) => gain[id] ?? 0)) / ideal : 0;
}

function judged(): void {
  if (!options.relevance) {
    process.stdout.write("The judged sets and the misspellings are left out. Name their folder with --relevance.\n\n");
    return;
  }
  const figures = JUDGED_SETS.map((set) => {
    const rows = readCompressed<{ query: string; gain: Record<string, number> }>(set, "queries");
    const corpus = cachedFile(`judged-${set}`, () => readCompressed(set, "corpus"));
    const { plain, expanded } = run({
      name: "judged",
      corpus,
      folder: folderOf(set),
      queries: rows.map(({ query }) => query),
    });
    return [plain, expanded].map((topTens) => mean(topTens.map((ids, at) => ndcg(ids, rows[at].gain))));
  });
  const means = [0, 1].map((column) => mean(figures.map((row) => row[column])));
  const rows = [...figures, means].map((row, at) => [JUDGED_SETS[at] ?? "Mean", ...row.map(share)]);
  print("nDCG@10", ["Set", "find", "With expand"], rows);
}

/** Leaves the index with a language in place for the searches. */
function cost({ name, file }: Corpus): void {
  const builds = [undefined, "en"].map((language) => ({
    language,
    folder: folderOf(`${name}-${language ?? "general"}`),
  }));
  const rounds = Array.from({ length: BUILD_ROUNDS }, () =>
    builds.map((each) => run({ name: "build", corpus: file, ...each }).seconds),
  );
  const seconds = builds.map((_, at) => Math.min(...rounds.map((round) => round[at])));
  const sizes = builds.map(({ folder }) => megabytes(folderBytes(folder)) as number);
  print(
    `The cost of a language: ${name}`,
    ["", "general", "language", "Ratio"],
    [
      ["Build, s", ...seconds, seconds[1] / seconds[0]],
      ["Disk, MB", ...sizes, sizes[1] / sizes[0]],
    ],
  );
}

function keystrokes({ name, file }: Corpus, queries: string[]): void {
  const folder = folderOf(`${name}-en`);
  readIntoCache(folder);
  const passes = run({ name: "keystrokes", corpus: file, folder, queries });
  print(
    `A keystroke with snippets, ms: ${name}, ${queries.length} keystrokes`,
    ["Pass", "Median", "p99", "Slowest"],
    passes.map((millis, at) => [
      at === 0 ? "First" : "Second",
      ...[50, 99, 100].map((rank) => percentile(millis, rank)),
    ]),
  );
}

function misspellings({ name, file }: Corpus): void {
  const lines = readFileSync(join(options.relevance, "misspellings.tsv"), "utf8").trimEnd().split("\n");
  const pairs = lines.map((line) => line.split("\t"));
  const { meant, known, corrected } = run({
    name: "misspellings",
    corpus: file,
    folder: folderOf(`${name}-en`),
    pairs,
  });
  print(
    `Misspellings: ${name}`,
    ["Those", "Count", "Share corrected rightly"],
    [
      ["in the list", pairs.length, share(corrected / pairs.length)],
      ["whose right spelling the corpus has", meant, share(corrected / meant)],
      ["and whose wrong spelling it lacks", meant - known, share(corrected / (meant - known))],
    ],
  );
}

function dictionary(): void {
  const corpus = loadCorpus("short", 1, docLimit);
  const queries = drawKeystrokes([...readJsonLines<Doc>(corpus.file)], seed, perKind);
  cost(corpus);
  keystrokes(corpus, queries);
  if (options.relevance) misspellings(corpus);
  if (!options.scale) return;
  const large = repeatCorpus(corpus, Number(options.scale));
  run({ name: "build", corpus: large.file, folder: folderOf(`${large.name}-en`), language: "en" });
  keystrokes(large, queries);
}

const SUITES: Record<string, () => void> = { typed, judged, dictionary };
const suites = options.suites.split(",");
const unknown = suites.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined) throw new Error(`--suites takes ${Object.keys(SUITES).join(", ")}, and not "${unknown}".`);
await bundleProgram("search-box");
for (const name of suites) SUITES[name]();
