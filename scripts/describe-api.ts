import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

interface Manifest {
  name: string;
  exports: Record<string, string | { types: string }>;
}

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** The bundler numbers names that clash within a chunk, and the numbers change with the chunks. */
const withoutNumbers = (text: string): string => text.replace(/\b(\w+)\$\d+/g, "$1");

function print(declaration: ts.Node): string {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return withoutNumbers(text)
    .replace(/^(export )?(declare )?/, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

function isTopLevel(declaration: ts.Node): boolean {
  return ts.isVariableDeclaration(declaration) || (declaration.parent && ts.isSourceFile(declaration.parent));
}

class ApiDescription {
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #printed = new Set<ts.Symbol>();

  constructor(files: string[]) {
    this.#program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
    this.#checker = this.#program.getTypeChecker();
  }

  /** The names that a file exports, then those declarations that no earlier file had. */
  exportsOf(file: string): string[] {
    const source = this.#program.getSourceFile(file);
    const module = source && this.#checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is missing or exports nothing. Build it with: npm run build`);
    const symbols = this.#checker.getExportsOfModule(module);
    const names = symbols.map((symbol) => `export ${this.#isValue(symbol) ? "" : "type "}${symbol.name}`);
    return [names.sort().join("\n"), ...this.#declare(symbols.map((symbol) => this.#resolve(symbol)))];
  }

  /** Declarations that users cannot import, and yet depend on through those printed so far. */
  reachable(): string[] {
    const found = new Set(this.#printed);
    const visit = (node: ts.Node): void => {
      const symbol = ts.isIdentifier(node) ? this.#checker.getSymbolAtLocation(node) : undefined;
      const target = symbol && this.#resolve(symbol);
      if (target?.declarations?.some(isTopLevel)) found.add(target);
      ts.forEachChild(node, visit);
    };
    for (const symbol of found) symbol.declarations?.forEach(visit);
    return this.#declare([...found]);
  }

  #resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }

  #isValue(symbol: ts.Symbol): boolean {
    const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyExportDeclaration);
    return !isTypeOnly && (this.#resolve(symbol).flags & ts.SymbolFlags.Value) !== 0;
  }

  #declare(symbols: ts.Symbol[]): string[] {
    const fresh = symbols.filter((symbol) => !this.#printed.has(symbol));
    for (const symbol of fresh) this.#printed.add(symbol);
    // The name in front orders the texts, and the rest of the text settles a tie.
    const keyed = fresh.map(
      ({ name, declarations = [] }) => `${withoutNumbers(name)}\0${declarations.map(print).join("\n")}`,
    );
    return keyed.sort().map((text) => text.slice(text.indexOf("\0") + 1));
  }
}

/** The types of a built package as text that does not depend on comments, on order or on how they fall into files. */
export function describeApi(root: string): string {
  const { name, exports }: Manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries(exports).flatMap(([subpath, target]) =>
    typeof target === "string" ? [] : [{ title: name + subpath.slice(1), file: join(root, target.types) }],
  );
  const description = new ApiDescription(entries.map(({ file }) => file));
  const sections = entries.flatMap(({ title, file }) => [`## ${title}`, ...description.exportsOf(file)]);
  return `${[...sections, "## Used by the above, and not exported", ...description.reachable()].join("\n\n")}\n`;
}
