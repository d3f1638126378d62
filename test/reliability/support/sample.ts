import { join } from "node:path";
import { type Index, type OpenOptions, openIndex } from "@limn/limn";
import { onTestFinished } from "vitest";
import { quickFolder } from "../../support/folders.ts";
import { Random, SEED } from "../../support/random.ts";
import { notes, SCHEMA } from "./script.ts";

export const newFolder = () => join(quickFolder(), "index");

/** Closed when the test ends. */
export function open(folder: string, options: OpenOptions & { merges?: boolean } = {}): Index {
  const index = openIndex(folder, options);
  onTestFinished(() => index.close());
  return index;
}

/** An open index with the committed documents n0, n1 and so on. */
export function sampleIndex(count: number, options: Parameters<typeof open>[1] = {}) {
  const folder = newFolder();
  const random = new Random(SEED);
  const index = open(folder, { schema: SCHEMA, ...options });
  const all = notes(random, count);
  for (const added of all) index.put(added);
  index.commit();
  return { folder, index, random, all };
}
