import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gunzipSync } from "node:zlib";

/** A path inside the folder of right answers. The suite fails, rather than skips, without that folder. */
export function conformancePath(...parts: string[]): string {
  const folder = process.env.LIMN_CONFORMANCE;
  if (!folder || !existsSync(folder)) {
    throw new Error(`Set LIMN_CONFORMANCE to the folder of conformance cases (it is ${folder ?? "unset"}).`);
  }
  return resolve(folder, ...parts);
}

export function readCases(...parts: string[]) {
  const path = conformancePath(...parts);
  const bytes = path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
  return bytes
    .toString("utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}
