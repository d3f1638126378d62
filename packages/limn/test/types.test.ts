import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

test("the types of documents and hits follow from the schema", () => {
  const root = join(import.meta.dirname, "../../..");
  const fixture = join(import.meta.dirname, "fixtures/typed-usage.ts");
  const { config } = ts.readConfigFile(join(root, "tsconfig.base.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, files: [fixture] }, ts.sys, root);
  const program = ts.createProgram([fixture], options);
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => root, getNewLine: () => "\n" };
  expect(ts.formatDiagnostics(program.getSemanticDiagnostics(program.getSourceFile(fixture)), host)).toBe("");
});
