/** One job on a folder of notes, in a process of its own: `node folder.mjs JOB NOTES INDEX`. It prints JSON. */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type DocumentInput, openIndex } from "limn-search";
import { fileSchema, syncFolder, watchFolder } from "limn-search/files";

export interface FolderResult {
  /** One for each time that the job was done. */
  milliseconds: number[];
  peakBytes: number;
}

const SAVES = 20;
const [job, notes, folder] = process.argv.slice(2);

function* walk(path: string): Iterable<string> {
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* walk(path + sep + entry.name);
    else yield path + sep + entry.name;
  }
}

function statAll(path: string): void {
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (entry.isDirectory()) statAll(path + sep + entry.name);
    else statSync(path + sep + entry.name);
  }
}

/** What a program would import that read the notes itself, and kept no track of them. */
function* documents(): Iterable<DocumentInput> {
  for (const id of walk(notes)) {
    const { size, mtime: modified } = statSync(id);
    const body = readFileSync(id, "utf8");
    const title = body.slice(2, body.indexOf("\n"));
    yield { id, title, headings: [title], body, path: id.slice(notes.length + 1), type: "md", modified, size };
  }
}

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function run(): Promise<number[]> {
  if (job === "walk") return [await timed(() => statAll(notes))];
  const index = openIndex(folder, { schema: fileSchema, language: "en" });
  const times: number[] = [];
  if (job === "import") times.push(await timed(() => index.import(documents())));
  else if (job === "sync") times.push(await timed(() => syncFolder(index, notes)));
  else {
    const paths = [...walk(notes)];
    const watcher = await watchFolder(index, notes);
    for (let save = 0; save < SAVES; save++) {
      // Every other save makes a new file.
      const old = paths[Math.floor((save * paths.length) / SAVES)];
      const word = `saved${Date.now()}`;
      await sleep(300);
      writeFileSync(save % 2 ? old : join(old, "..", `${word}.md`), `# Saved\n${word}\n`);
      const untilFound = async (): Promise<void> => {
        while (index.count(word) === 0) await sleep(2);
      };
      times.push(await timed(untilFound));
    }
    await watcher.close();
  }
  index.close();
  return times;
}

const result: FolderResult = { milliseconds: await run(), peakBytes: process.resourceUsage().maxRSS * 1024 };
process.stdout.write(JSON.stringify(result));
