import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import ts from "typescript";

/** Each may import only those before it. */
const PACKAGES = ["base", "codec", "analysis", "index", "query", "highlight", "limn", "files", "cli"];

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

/** The names that users can import from a package. */
function publicNames(root: string, name: string): Set<string> {
  const entry = ["public", "index"].map((file) => `${root}/packages/${name}/src/${file}.ts`).find(existsSync);
  if (name === "base" || entry === undefined) return new Set();
  const program = ts.createProgram([entry], { module: ts.ModuleKind.Preserve, types: [], noLib: true });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.SourceFile);
  return new Set(module ? checker.getExportsOfModule(module).map((symbol) => symbol.name) : []);
}

/** The command must show what the public API can do, so it may import nothing else. */
function privateImports(root: string, files: readonly string[]): string[] {
  const known = new Map<string, Set<string>>();
  return files.flatMap((file) =>
    [
      ...readFileSync(`${root}/${file}`, "utf8").matchAll(/\{([^{}]*)\}(?: from | = await import\()"@limn\/(\w+)"/g),
    ].flatMap(([, names, from]) => {
      const allowed = known.get(from) ?? publicNames(root, from);
      known.set(from, allowed);
      const imported = names.split(",").flatMap((entry) => /^\s*(?:type )?(\w+)/.exec(entry)?.[1] ?? []);
      return imported
        .filter((name) => !allowed.has(name))
        .map((name) => `${file} imports ${name}, which ${from} keeps from users`);
    }),
  );
}

/** Each circle that a walk from every file comes upon. */
function circles(imports: ReadonlyMap<string, readonly string[]>): string[] {
  const found: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file))
      found.push(`a circle of imports: ${[...path.slice(path.indexOf(file)), file].join(" > ")}`);
    else if (!done.has(file)) for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
    if (!path.includes(file)) done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return found;
}

/** Checks the source and tests of the workspace at `root`. Imports of types and dynamic imports count too. */
export function checkBoundaries(root: string): { files: number; faults: string[] } {
  const files = codeFiles(root, "packages");
  const unknown = new Set(files.map((file) => file.split("/")[1]).filter((name) => !PACKAGES.includes(name)));
  const faults = Array.from(unknown, (name) => `packages/${name} has no place in the order of packages`);
  const imports = new Map<string, string[]>();
  for (const file of files) {
    const { importedFiles } = ts.preProcessFile(readFileSync(`${root}/${file}`, "utf8"), true, true);
    const paths = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith("."));
    imports.set(
      file,
      paths.map((path) => posix.join(posix.dirname(file), path)),
    );
    for (const { fileName } of importedFiles) {
      const reason = fault(file, fileName);
      if (reason) faults.push(`${file} imports "${fileName}": ${reason}`);
    }
  }
  const command = files.filter((file) => file.startsWith("packages/cli/src/"));
  return { files: files.length, faults: [...faults, ...circles(imports), ...privateImports(root, command)] };
}
