import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const root = join(import.meta.dirname, "../../..");
const [released, ownType] = ["typed-usage.ts", "own-type.ts"].map((name) =>
  join(import.meta.dirname, "fixtures", name),
);
const { config } = ts.readConfigFile(join(root, "tsconfig.base.json"), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent({ ...config, files: [released] }, ts.sys, root);

/** What an editor runs. */
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => options,
  getScriptFileNames: () => [released, ownType],
  getScriptVersion: () => "1",
  getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ""),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

test.each([
  ["the schema", released],
  ["a type of the user's own", ownType],
])("the types of documents and hits follow from %s", (_, path) => {
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => root, getNewLine: () => "\n" };
  expect(ts.formatDiagnostics(service.getSemanticDiagnostics(path), host)).toBe("");
});

test("an editor completes the names of fields in options", () => {
  const source = readFileSync(ownType, "utf8");
  const places = Array.from(source.matchAll(/(?<!`)""/g), ({ index }) => index + 1);
  const lacking = places.filter((place) => {
    const names = service.getCompletionsAtPosition(ownType, place, {})?.entries.map(({ name }) => name);
    return !(names?.includes("title") && names.includes("authors.name"));
  });
  expect(places).toHaveLength(14);
  expect(lacking.map((place) => source.slice(place - 25, place + 1))).toEqual([]);
});
