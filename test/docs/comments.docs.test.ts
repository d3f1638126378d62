// What an editor shows for the public API.
import { existsSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "./pages.ts";
import { runSamples } from "./run-samples.ts";

const entries = [
  "limn/src",
  "limn/src/worker",
  ...["codec", "analysis", "index", "query", "highlight", "files"].map((name) => `${name}/src`),
].map((folder) => ["public.ts", "index.ts"].map((file) => join(ROOT, "packages", folder, file)).find(existsSync));
const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
const program = ts.createProgram(entries, ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options);
const checker = program.getTypeChecker();

const exported = new Set(
  entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)),
);

/** Our own methods, and the optional properties of options and queries. */
function membersOf(owner: ts.Symbol) {
  const isType = owner.flags & ts.SymbolFlags.Type;
  const type = isType ? checker.getDeclaredTypeOfSymbol(owner) : checker.getTypeOfSymbol(owner);
  const wanted = ts.SymbolFlags.Method | (/(Options|Query)$/.test(owner.name) ? ts.SymbolFlags.Optional : 0);
  return checker
    .getPropertiesOfType(type)
    .filter(({ name, flags }) => flags & wanted && !/^(#|__)/.test(name))
    .filter(({ declarations }) => !declarations?.[0].getSourceFile().fileName.includes("node_modules"));
}

const items = [...exported].flatMap((owner) => [
  { name: owner.name, symbol: owner },
  ...membersOf(owner).map((symbol) => ({ name: `${owner.name}.${symbol.name}`, symbol })),
]);

test("every export, method and option has a doc comment", () => {
  expect(items.length).toBeGreaterThan(300);
  const bare = items.filter(
    ({ symbol }) =>
      !symbol.getJsDocTags().some(({ name }) => name === "internal") &&
      symbol.getDocumentationComment(checker).length === 0,
  );
  expect(bare.map(({ name }) => name).join(" ")).toBe("");
});

/** An inherited member is listed under each of its heirs. */
const distinct = items.filter(
  ({ symbol }, at) => items.findIndex((item) => item.symbol.declarations?.[0] === symbol.declarations?.[0]) === at,
);
const examples = distinct.flatMap(({ name, symbol }) =>
  symbol.getJsDocTags().flatMap((tag) => (tag.name === "example" ? [[name, ts.displayPartsToString(tag.text)]] : [])),
);

/** An example may use any export, an `index` that holds one document, and the folder `papers`. */
const SETTING = `
  for (const entry of ["/codec", "/analysis", "/query", "/highlight", "/files", ""]) {
    Object.assign(globalThis, await import("limn-search" + entry));
  }
  const shop = { colour: "keyword", price: "number", stars: "number", updated: "date" };
  (await import("node:fs")).mkdirSync("papers");
  const index = openIndex("setting.limn", { schema: { title: "text", body: "text", year: "number", ...shop } });
  index.put({ id: "a", title: "Foxes", body: "The quick brown fox", year: 2001 });
  index.commit();`;

test.each(examples)("the example of %s runs", (_, code) =>
  runSamples(["```js", SETTING, "{", code, "}", "index.close();", "```"].join("\n")),
);
