import { existsSync } from "node:fs";
import { join } from "node:path";

export const SOURCE: string = import.meta.dirname;
export const ROOT: string = join(SOURCE, "..");
/** Corpora, compiled programs, indexes and results. Inside the package, so that `limn-search` resolves to `dist/`. */
export const CACHE: string = join(ROOT, ".cache", "bench");

export function missingPackage(what: string, debianPackage: string): Error {
  return new Error(`${what} is missing. Install it with: apt-get install ${debianPackage}`);
}

export function installed(path: string, debianPackage: string): string {
  if (!existsSync(path)) throw missingPackage(path, debianPackage);
  return path;
}
