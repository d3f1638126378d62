/** Measures `limn-search/files`: a large folder of notes, and the words of PDFs against `pdftotext`. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { openIndex } from "limn-search";
import { fileSchema, syncFolder } from "limn-search/files";
import { CACHE, installed, ROOT } from "./paths.ts";
import { bundleProgram, programPath, runNode } from "./processes.ts";
import type { FolderResult } from "./programs/folder.ts";
import { percentile } from "./statistics.ts";

const { values: options } = parseArgs({
  options: {
    notes: { type: "string", default: "100000" },
    jobs: { type: "string", default: "first,again,watch" },
    pdfs: { type: "string" },
  },
});

const NOTES_IN_A_FOLDER = 200;
const ROUNDS = 5;

/** Notes of about 600 bytes in Markdown, with words drawn from the manual. */
function makeNotes(count: number): string {
  const folder = join(CACHE, `notes-${count}`);
  if (existsSync(folder)) return folder;
  const manual = ["queries", "reliability", "highlighting"].map((page) => readFileSync(join(ROOT, `docs/${page}.md`)));
  const words = manual.join().match(/[a-z]+/g) ?? [];
  let seed = 1;
  const draw = (length: number): string =>
    Array.from({ length }, () => {
      seed = (seed * 48_271) % 2_147_483_647;
      return words[seed % words.length];
    }).join(" ");
  for (let note = 0; note < count; note++) {
    const parent = join(`${folder}.part`, `topic-${Math.floor(note / NOTES_IN_A_FOLDER)}`);
    if (note % NOTES_IN_A_FOLDER === 0) mkdirSync(parent, { recursive: true });
    const text = `# ${draw(4)}\n\n${draw(40)} **${draw(2)}** [${draw(2)}](note-${seed % count}.md).\n\n- ${draw(30)}\n- ${draw(30)}\n`;
    writeFileSync(join(parent, `note-${note}.md`), text);
  }
  renameSync(`${folder}.part`, folder);
  return folder;
}

async function measureNotes(count: number, jobs: readonly string[]): Promise<void> {
  await bundleProgram("folder");
  const notes = makeNotes(count);
  const run = (job: string, index = "sync"): FolderResult =>
    runNode([programPath("folder"), job, notes, `${notes}-${index}.limn`]);
  const row = (label: string, results: readonly FolderResult[]): void => {
    const times = results.flatMap(({ milliseconds }) => milliseconds);
    const peak = Math.max(...results.map(({ peakBytes }) => peakBytes)) / 1e6;
    const cells = [percentile(times, 50), Math.max(...times), peak].map((value) => Math.round(value));
    console.log(`| ${label} | ${cells.join(" | ")} |`);
  };
  console.log(`| ${count} notes | Median ms | Worst ms | Peak MB |\n| --- | ---: | ---: | ---: |`);
  for (const job of jobs.includes("first") ? ["import", "sync"] : []) {
    rmSync(`${notes}-${job}.limn`, { recursive: true, force: true });
    row(job === "sync" ? "The first sync" : "An import of the same files", [run(job, job)]);
  }
  if (jobs.includes("again")) {
    const rounds = Array.from({ length: ROUNDS }, () => ({ walk: run("walk"), sync: run("sync") }));
    row(
      "A bare walk with `stat`",
      rounds.map(({ walk }) => walk),
    );
    row(
      "A sync with no change",
      rounds.map(({ sync }) => sync),
    );
  }
  if (jobs.includes("watch")) row("From a save to its hit", [run("watch")]);
}

/** Searches each PDF for each distinct word that `pdftotext` finds in it, without stems. */
async function measurePdfs(folder: string): Promise<void> {
  const pdftotext = installed("/usr/bin/pdftotext", "poppler-utils");
  const path = join(CACHE, "pdfs.limn");
  rmSync(path, { recursive: true, force: true });
  using index = openIndex(path, { schema: fileSchema, language: "any" });
  const { skipped } = await syncFolder(index, folder, { include: ["*.pdf", "*.pdf.gz"] });
  for (const { message } of skipped) console.log(message);
  const files: { id: string; pages: number; distinct: number[]; all: number[]; missed: string[] }[] = [];
  for (const { id, body } of index.documents()) {
    const input = id.endsWith(".gz") ? gunzipSync(readFileSync(id)) : readFileSync(id);
    const text = execFileSync(pdftotext, ["-q", "-", "-"], { input, maxBuffer: 1 << 28 }).toString();
    const counts = new Map<string, number>();
    for (const word of text.normalize("NFKC").match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
      counts.set(word, (counts.get(word) ?? 0) + 1);
    const filter = { type: "ids" as const, ids: [id] };
    const missed = [...counts.keys()].filter(
      (word) => index.count({ type: "match", field: "body", text: word, mode: "phrase" }, { filter }) === 0,
    );
    const sum = (words: Iterable<string>): number =>
      [...words].reduce((total, word) => total + (counts.get(word) ?? 0), 0);
    files.push({
      id,
      pages: [body].flat().length,
      distinct: [missed.length, counts.size],
      all: [sum(missed), sum(counts.keys())],
      missed,
    });
  }
  type Files = typeof files;
  const share = (some: Files, kind: "distinct" | "all"): number => {
    const [missed, all] = [0, 1].map((at) => some.reduce((total, file) => total + file[kind][at], 0));
    return 100 - (100 * missed) / Math.max(1, all);
  };
  const summary = (some: Files): string =>
    `${share(some, "all").toFixed(2)}% of the words, and ${share(some, "distinct").toFixed(2)}% of the distinct ones`;
  console.log(
    `${files.length} PDFs, ${files.reduce((total, { pages }) => total + pages, 0)} pages: ${summary(files)}.`,
  );
  console.log(`${files.filter((file) => share([file], "all") < 98).length} have under 98% of their words. The worst:`);
  for (const file of files.sort((a, b) => share([a], "all") - share([b], "all")).slice(0, 10)) {
    console.log(`- ${file.id}: ${summary([file])}; missed ${file.missed.slice(0, 12).join(" ")}`);
  }
}

// Here `limn-search` is its source, whose threads need a build.
process.env.LIMN_DIST = join(ROOT, "dist");
mkdirSync(CACHE, { recursive: true });
await (options.pdfs ? measurePdfs(options.pdfs) : measureNotes(Number(options.notes), options.jobs.split(",")));
