import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { installed } from "../paths.ts";

export interface Doc {
  id: string;
  title: string;
  body: string;
}

export const SOURCE_NAMES = ["short", "long"] as const;
export type SourceName = (typeof SOURCE_NAMES)[number];

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

function dictNumber(text: string): number {
  return [...text].reduce((number, digit) => number * 64 + BASE64.indexOf(digit), 0);
}

/** The entries of GCIDE. Several headwords may point at one entry; the first names it. */
function dictionary(): Doc[] {
  const data = gunzipSync(readFileSync(installed("/usr/share/dictd/gcide.dict.dz", "dict-gcide")));
  const entries = new Map<number, Doc>();
  for (const line of readFileSync("/usr/share/dictd/gcide.index", "utf8").trimEnd().split("\n")) {
    const [title, offset, length] = line.split("\t");
    const start = dictNumber(offset);
    if (entries.has(start)) continue;
    const body = data.toString("utf8", start, start + dictNumber(length));
    entries.set(start, { id: `d${entries.size}`, title, body });
  }
  return [...entries.values()];
}

/** The pages of the Linux kernel's documentation. */
function manual(): Doc[] {
  const root = installed("/usr/share/doc/linux-doc-6.1/html/_sources", "linux-doc-6.1");
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".txt"))
    .sort()
    .map((file) => ({
      id: file,
      title: file.replace(/\.rst\.txt$/, "").replaceAll("/", " "),
      body: readFileSync(join(root, file), "utf8"),
    }));
}

export function readSource(name: SourceName): Doc[] {
  return name === "short" ? dictionary() : manual();
}
