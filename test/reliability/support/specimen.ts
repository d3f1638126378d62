// A small index with something of everything, to be damaged.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Index, LimnError, openIndex } from "@limn/limn";
import { withIndex } from "../../support/health.ts";
import { Random } from "../../support/random.ts";
import { newFolder } from "./sample.ts";
import { note, notes, SCHEMA } from "./script.ts";

const READS: ((index: Index) => unknown)[] = [
  (index) => index.search("oak pine", { highlight: true }),
  (index) => index.search('"oak elm"~3 +fir', { select: [] }),
  (index) => index.search("w1* ceder~1", { sort: ["-size", "tag"], facets: ["tag"], select: [] }),
  (index) => index.count("tag:yew size:[100 TO 500]"),
  (index) => index.termVector("n7", "body"),
  (index) => index.highlight("long", "birch"),
  (index) => index.suggest("bi"),
  (index) => index.get("long"),
  (index) => index.has("n3"),
  (index) => index.stats().documents,
  (index) => [...index.documents()],
];

/** The result of each read, or the LimnError that it ended in. Any other error is thrown. */
export function readEverything(folder: string): unknown[] {
  const outcome = <Result>(read: () => Result) => {
    try {
      return read();
    } catch (error) {
      if (error instanceof LimnError) return error;
      throw error;
    }
  };
  const index = outcome(() => openIndex(folder, { readonly: true }));
  if (index instanceof LimnError) return READS.map(() => index);
  try {
    return READS.map((read) => outcome(() => read(index)));
  } finally {
    index.close();
  }
}

/** Two segments, of which the first has `size` documents and deletions. `restore` undoes all damage. */
export function specimen(size: number, schema: object = SCHEMA) {
  const original = newFolder();
  const random = new Random(7);
  const all = [...notes(random, size + 10), { ...note(random, "long"), body: "birch and so on ".repeat(1100) }];
  for (const part of [all.slice(0, size), all.slice(size)]) {
    withIndex(original, { schema: schema as typeof SCHEMA }, (index) => {
      for (const added of part) index.put(added);
      index.delete("n3");
      index.setMetadata("mark", 1);
    });
  }
  const folder = `${original}-damaged`;
  const restore = () => {
    rmSync(folder, { recursive: true, force: true });
    cpSync(original, folder, { recursive: true });
  };
  restore();
  const edit = (name: string, change: (bytes: Buffer) => unknown) => {
    const bytes = readFileSync(join(folder, name));
    const result = change(bytes);
    writeFileSync(join(folder, name), Buffer.isBuffer(result) ? result : bytes);
  };
  return { folder, restore, edit, answers: readEverything(folder), live: all.filter(({ id }) => id !== "n3") };
}

export const flip = (bit: number) => (bytes: Buffer) => (bytes[bit >> 3] ^= 1 << (bit & 7));
