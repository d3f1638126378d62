/** Compiles the measured programs and runs them, one process at a time. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { build } from "tsdown";
import type { Engine, Options } from "./options.ts";
import { CACHE, installed, missingPackage, ROOT, SOURCE } from "./paths.ts";
import type { Job, JobName, Reply } from "./programs/protocol.ts";

export type NodeProgram = Exclude<Engine, "lucene"> | "limn-worker" | "limn-cliffs";

const PROGRAMS = join(CACHE, "programs");
const CLASSES = join(CACHE, "classes");
const JARS = "/usr/share/java";
const LUCENE_JAR = /^lucene-(core|queryparser|highlighter|memory|queries|sandbox|join|analyzers-common)-8.*\.jar$/;

/** The collector with the best throughput, and a heap that need not grow in the middle of a measurement. */
const JVM_STEADY = ["-XX:+UseParallelGC", "-Xms1g"];
export const JVM_ENGLISH: readonly string[] = [...JVM_STEADY, "-Denglish=true"];
export const JVM_QUICK_START: readonly string[] = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"];

function run(command: string, args: readonly string[], input = "", env: NodeJS.ProcessEnv = process.env): string {
  const { error, status, signal, stdout } = spawnSync(command, args, {
    input,
    env,
    encoding: "utf8",
    stdio: ["pipe", "pipe", "inherit"],
    maxBuffer: 1 << 29,
  });
  if (command.startsWith("java") && error && "code" in error && error.code === "ENOENT") {
    throw missingPackage(command, "default-jdk-headless");
  }
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${signal ?? status ?? error?.message}`);
  return stdout;
}

/** Plain JavaScript, a file for each program: a loader or shared chunks would add to start-up time and memory. */
export async function bundleProgram(name: string): Promise<void> {
  await build({
    config: false,
    cwd: ROOT,
    entry: join(SOURCE, "programs", `${name}.ts`),
    outDir: PROGRAMS,
    tsconfig: false,
    deps: { neverBundle: [/^limn-search/, "better-sqlite3", "minisearch", "tinybench"] },
    fixedExtension: true,
    clean: false,
    dts: false,
    logLevel: "warn",
  });
}

function classPath(): string {
  const jars = readdirSync(installed(JARS, "liblucene8-java")).filter((file) => LUCENE_JAR.test(file));
  if (jars.length === 0) throw missingPackage("Lucene 8", "liblucene8-java");
  return [CLASSES, ...jars.map((jar) => join(JARS, jar))].join(":");
}

function compileJava(): void {
  const sources = readdirSync(join(SOURCE, "lucene")).map((file) => join(SOURCE, "lucene", file));
  const main = join(CLASSES, "LuceneBench.class");
  if (existsSync(main) && sources.every((source) => statSync(source).mtimeMs < statSync(main).mtimeMs)) return;
  run("javac", ["-cp", classPath(), "-d", CLASSES, ...sources]);
}

export async function compilePrograms({ engines }: Options): Promise<void> {
  if (engines.includes("limn") && !existsSync(join(ROOT, "dist"))) {
    throw new Error("Limn is not built. Start the benchmark with: npm run bench");
  }
  if (engines.includes("lucene")) compileJava();
  for (const name of ["limn", "limn-worker", "limn-cliffs", "fts5", "minisearch", "first-hit"])
    await bundleProgram(name);
}

export function runNode<Output>(args: readonly string[], input?: string, env?: NodeJS.ProcessEnv): Output {
  return JSON.parse(run(process.execPath, args, input, { ...process.env, NODE_OPTIONS: "", ...env }));
}

export function programPath(name: NodeProgram | "first-hit" | "folder" | "search-box"): string {
  return join(PROGRAMS, `${name}.mjs`);
}

export function runJob<Name extends JobName>(
  program: NodeProgram,
  name: Name,
  job: Job<Name>,
  { profile, env }: { profile: boolean; env?: NodeJS.ProcessEnv },
): Reply<Name> {
  const profiled = profile && program.startsWith("limn");
  const flags = profiled ? ["--cpu-prof", `--cpu-prof-dir=${join(CACHE, "profiles", name)}`] : [];
  return runNode([...flags, programPath(program), name], JSON.stringify(job), env);
}

export function runLucene<Output>(
  args: readonly (string | number)[],
  lines: readonly string[] = [],
  jvmFlags: readonly string[] = JVM_STEADY,
): Output {
  const input = lines.map((line) => `${line}\n`).join("");
  return JSON.parse(run("java", [...jvmFlags, "-cp", classPath(), "LuceneBench", ...args.map(String)], input));
}
