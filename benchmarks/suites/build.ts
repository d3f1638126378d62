import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { type Corpus, cachedFile, replacementsFile } from "../corpus/corpus.ts";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { Doc } from "../corpus/sources.ts";
import { withTypedFields } from "../corpus/typed.ts";
import type { Engine, Options } from "../options.ts";
import { CACHE } from "../paths.ts";
import { JVM_ENGLISH, runJob, runLucene } from "../processes.ts";
import type { BuildReply } from "../programs/protocol.ts";
import type { BuildResult } from "../results.ts";
import { folderBytes, withScratch } from "./folders.ts";

const REPLACED_PER_COMMIT = 20;

export interface BuiltIndex {
  folder: string;
  build: BuildResult;
}

/** One way to build an index in an empty folder. */
interface Method {
  name: string;
  build(folder: string): BuildReply;
}

/** Tries every method, and keeps the index and figures of the fastest. */
function buildFastest(folder: string, methods: readonly Method[]): BuildResult {
  let fastest: BuildResult | undefined;
  const times: string[] = [];
  for (const method of methods) {
    withScratch((scratch) => {
      const reply = method.build(scratch);
      times.push(`${method.name}: ${reply.seconds.toFixed(2)} s`);
      if (fastest && fastest.seconds <= reply.seconds) return;
      rmSync(folder, { recursive: true, force: true });
      renameSync(scratch, folder);
      fastest = { ...reply, diskBytes: folderBytes(folder) };
    });
  }
  if (!fastest) throw new Error(`There is no way to build ${folder}.`);
  return methods.length > 1 ? { ...fastest, note: times.join("; ") } : fastest;
}

/** The figures of a build lie beside its folder, and vouch that the index in it is whole. */
function provide(name: string, engine: Engine, options: Options, methods: readonly Method[]): BuiltIndex {
  const folder = join(
    CACHE,
    "indexes",
    `${name}.${engine}${engine === "limn" && options.optimize ? "-optimized" : ""}`,
  );
  const record = `${folder}.json`;
  const keep = !options.suites.includes("build") || options.reuse.includes(engine);
  if (keep && existsSync(record) && existsSync(folder)) {
    return { folder, build: { ...JSON.parse(readFileSync(record, "utf8")), reused: true } };
  }
  mkdirSync(dirname(folder), { recursive: true });
  rmSync(record, { force: true });
  const build = buildFastest(folder, methods);
  writeFileSync(record, JSON.stringify(build));
  return { folder, build };
}

export function textIndex(corpus: Corpus, engine: Engine, options: Options): BuiltIndex {
  const isEnglish = corpus.variant === "english";
  const replacements =
    corpus.variant === "replaced" ? { file: replacementsFile(corpus), perCommit: REPLACED_PER_COMMIT } : undefined;
  if (engine === "lucene") {
    const rest = replacements ? [replacements.file, replacements.perCommit] : [];
    const methods = [...new Set([1, Math.min(availableParallelism(), 4)])].map((threads) => ({
      name: threads === 1 ? "one thread" : `${threads} threads and a merge`,
      build: (folder: string): BuildReply =>
        runLucene(["build", folder, corpus.file, threads, ...rest], [], isEnglish ? JVM_ENGLISH : undefined),
    }));
    return provide(corpus.name, engine, options, methods);
  }
  const job = { corpusFile: corpus.file, optimize: options.optimize, replacements };
  const build = (folder: string): BuildReply =>
    runJob(engine, "build", { ...job, folder, analyzer: isEnglish ? "english" : "standard" }, options);
  return provide(corpus.name, engine, options, [{ name: engine, build }]);
}

export function typedIndex(corpus: Corpus, engine: "limn" | "fts5", options: Options): BuiltIndex {
  const name = `${corpus.name}.fields`;
  const build = (folder: string): BuildReply => {
    const corpusFile = cachedFile(name, () => withTypedFields(readJsonLines<Doc>(corpus.file)));
    return runJob(engine, "buildTyped", { folder, corpusFile, optimize: options.optimize }, options);
  };
  return provide(name, engine, options, [{ name: engine, build }]);
}
