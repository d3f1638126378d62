import { type Corpus, loadCorpus, repeatCorpus } from "./corpus/corpus.ts";
import type { Engine, Options, Suite } from "./options.ts";
import { runJob } from "./processes.ts";
import type { CorpusResults, EngineResults, Results } from "./results.ts";
import { bestOfEachKind, leastBy } from "./statistics.ts";
import { checkAgreement } from "./suites/agreement.ts";
import { type BuiltIndex, textIndex } from "./suites/build.ts";
import { readIntoCache, withScratch } from "./suites/folders.ts";
import { measureHighlight } from "./suites/highlight.ts";
import { measureKernels } from "./suites/kernels.ts";
import { measureOpen } from "./suites/open.ts";
import { measureMemory, measureQuery, measureTyped } from "./suites/query.ts";
import { measureCommit, measureEventLoop } from "./suites/writes.ts";

/** A shared host has slow spells that last seconds. Taking turns gives each engine several chances to miss one. */
const REPEATED_SUITES: readonly Suite[] = ["open", "query", "commit"];
const MAIN_ENGINES: readonly Engine[] = ["limn", "lucene"];

const CLIFF_DOCUMENTS = 500_000;

function step<Result>(name: string, work: () => Result): Result {
  const start = performance.now();
  process.stderr.write(`${name} ... `);
  const result = work();
  process.stderr.write(`${((performance.now() - start) / 1000).toFixed(1)} s\n`);
  return result;
}

/** On a repeated corpus MiniSearch would not fit in the heap, and a pass of FTS5 would take minutes. */
function takesPart(engine: Engine, suite: Suite, { scale, variant }: Corpus): boolean {
  if (variant) return MAIN_ENGINES.includes(engine) && (suite === "query" || suite === "build");
  if (scale === 1 || MAIN_ENGINES.includes(engine)) return true;
  return engine === "fts5" && suite !== "query" && suite !== "typed";
}

function measureCorpus(corpus: Corpus, options: Options, results: CorpusResults): void {
  const indexes = new Map<Engine, BuiltIndex>();
  const indexOf = (engine: Engine): BuiltIndex => {
    const index = indexes.get(engine) ?? textIndex(corpus, engine, options);
    indexes.set(engine, index);
    return index;
  };
  const folderOf = (engine: Engine): string => {
    const { folder } = indexOf(engine);
    readIntoCache(folder);
    return folder;
  };
  const resultsOf = (engine: Engine): EngineResults => (results.engines[engine] ??= {});

  // Suite by suite, so that the figures in a ratio are taken close in time.
  const run = <Able extends Engine>(suite: Suite, able: readonly Able[], measure: (engine: Able) => void): void => {
    if (!options.suites.includes(suite)) return;
    const engines = able.filter((engine) => options.engines.includes(engine) && takesPart(engine, suite, corpus));
    const rounds = REPEATED_SUITES.includes(suite) && (corpus.scale === 1 || suite === "query") ? options.rounds : 1;
    for (let round = 0; round < rounds; round++) {
      // The other engines take minutes over the queries, which no slow spell lasts.
      const due = engines.filter((engine) => round === 0 || suite !== "query" || MAIN_ENGINES.includes(engine));
      for (const engine of due) step(`${corpus.name}: ${suite}, ${engine}`, () => measure(engine));
    }
  };
  run("build", options.engines, (engine) => {
    resultsOf(engine).build = indexOf(engine).build;
  });
  run("open", options.engines, (engine) => {
    const open = measureOpen(corpus, engine, folderOf(engine));
    resultsOf(engine).open = leastBy("scriptMs", resultsOf(engine).open, open);
  });
  run("query", options.engines, (engine) => {
    const query = measureQuery(corpus, engine, folderOf(engine), options);
    resultsOf(engine).query = bestOfEachKind(resultsOf(engine).query, query);
  });
  // On a stemmed field, Limn matches patterns and fuzzy words before stemming, so its answers differ on purpose.
  if (results.engines.limn?.query && results.engines.lucene?.query && corpus.variant !== "english") {
    results.agreement = step(`${corpus.name}: same hits`, () =>
      checkAgreement(corpus, folderOf("limn"), folderOf("lucene"), options),
    );
  }
  run("memory", ["limn"], (engine) => {
    resultsOf(engine).untimedPeakBytes = measureMemory(corpus, folderOf(engine), options);
  });
  run("typed", ["limn", "fts5"], (engine) => {
    resultsOf(engine).typed = measureTyped(corpus, engine, options);
  });
  run("commit", ["limn", "fts5"], (engine) => {
    const commit = measureCommit(corpus, engine, folderOf(engine), options);
    resultsOf(engine).commit = leastBy("meanMicros", resultsOf(engine).commit, commit);
  });
  run("event-loop", ["limn"], () => {
    results.eventLoop = measureEventLoop(corpus, options);
  });
  run("kernels", ["limn"], (engine) => {
    results.kernels = measureKernels(corpus, folderOf(engine), options);
  });
}

/** Fills `results` as it goes, so that a failure leaves what was measured before it. */
export function measure(options: Options, results: Results): void {
  if (options.suites.includes("cliffs")) {
    const job = { documents: (options.docs ?? CLIFF_DOCUMENTS) * options.scale, seconds: options.time / 3 };
    results.cliffs = step("cliffs, limn", () =>
      withScratch((folder) => runJob("limn-cliffs", "cliffs", { ...job, folder }, options)),
    );
    // It makes its own documents, so by itself it needs no corpus.
    if (options.suites.length === 1) return;
  }
  const corpora = options.corpora.map((source) => loadCorpus(source, options.seed, options.docs));
  const short = corpora.find(({ source }) => source === "short");
  corpora.push(
    ...options.variants.flatMap((variant) =>
      corpora.map((plain) => ({ ...plain, name: `${plain.name}-${variant}`, variant })),
    ),
  );
  if (options.scale > 1) {
    if (!short) throw new Error("--scale repeats the short corpus: add it to --corpora.");
    corpora.push(repeatCorpus(short, options.scale));
  }
  for (const corpus of corpora) {
    const { name, source, scale, variant, documents, bytes } = corpus;
    const corpusResults: CorpusResults = { name, source, scale, variant, documents, bytes, engines: {} };
    results.corpora.push(corpusResults);
    measureCorpus(corpus, options, corpusResults);
  }
  if (options.suites.includes("highlight") && options.engines.includes("limn")) {
    const text = loadCorpus("long", options.seed, options.docs);
    results.highlight = step("highlight, limn", () => measureHighlight(text, options));
  }
}
