import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import ts from "typescript";

/** Each may import only those before it. */
const PACKAGES = ["base", "codec", "analysis", "index", "query", "highlight", "limn", "cli"];

function relativeFault(file: string, specifier: string): string | undefined {
  const [, name, part] = file.split("/");
  const target = posix.join(posix.dirname(file), specifier);
  const allowed = part === "src" ? [`packages/${name}/src/`] : [`packages/${name}/`, "test/support/"];
  if (!allowed.some((folder) => target.startsWith(folder))) return `a path must stay in ${allowed.join(" or ")}`;
  return undefined;
}

function fault(file: string, specifier: string): string | undefined {
  if (specifier.startsWith(".")) return relativeFault(file, specifier);
  const [, name, part] = file.split("/");
  const [scope, target, ...inside] = specifier.split("/");
  const rank = PACKAGES.indexOf(name);
  if (scope === "limn-search" && (part === "src" || rank < PACKAGES.indexOf("limn"))) {
    return "only the tests of limn and cli may use the published names";
  }
  if (scope !== "@limn") return undefined;
  if (inside.length > 0) return `a package is entered only through its src/index.ts, as @limn/${target}`;
  const above = PACKAGES.slice(0, part === "src" ? rank : rank + 1);
  return above.includes(target) ? undefined : `${target} is not above ${name}`;
}

function codeFiles(root: string, folder: string): string[] {
  return readdirSync(`${root}/${folder}`, { recursive: true, encoding: "utf8" })
    .map((path) => `${folder}/${path.replaceAll(sep, "/")}`)
    .filter((path) => /^packages\/[^/]+\/(src|test)\/.*\.[jt]s$/.test(path))
    .sort();
}

/** Checks the source and tests of the workspace at `root`. Imports of types and dynamic imports count too. */
export function checkBoundaries(root: string): { files: number; faults: string[] } {
  const files = codeFiles(root, "packages");
  const unknown = new Set(files.map((file) => file.split("/")[1]).filter((name) => !PACKAGES.includes(name)));
  const faults = Array.from(unknown, (name) => `packages/${name} has no place in the order of packages`);
  for (const file of files) {
    const { importedFiles } = ts.preProcessFile(readFileSync(`${root}/${file}`, "utf8"), true, true);
    for (const { fileName } of importedFiles) {
      const reason = fault(file, fileName);
      if (reason) faults.push(`${file} imports "${fileName}": ${reason}`);
    }
  }
  return { files: files.length, faults };
}
