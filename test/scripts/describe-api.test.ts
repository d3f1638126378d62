import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeApi } from "../../scripts/describe-api.ts";
import { scratchFolder } from "../support/folders.ts";

const MANIFEST = JSON.stringify({ name: "a", type: "module", exports: { ".": { types: "./main.d.ts" } } });
const ONE_FILE = `
  interface Inner { size: number }
  interface Options { inner: Inner }
  interface Unused {}
  declare class Reader {}
  declare function open(options: Options): Reader;
  export { open, Reader };`;

function described(main: string, others = {}) {
  const root = scratchFolder();
  for (const [name, text] of Object.entries({ "package.json": MANIFEST, "main.d.ts": main, ...others })) {
    writeFileSync(join(root, name), text);
  }
  return describeApi(root);
}

test("comments, order, chunks and unused types make no difference", () => {
  const main = `
    import { t as Options$1 } from "./chunk-X1.js";
    /** Opens. */
    declare function open(options: Options$1): Reader;
    declare class Reader {}
    export { Reader, open };`;
  const chunk = "interface Options { inner: Inner } interface Inner { size: number } export { Options as t };";
  expect(described(main, { "chunk-X1.d.ts": chunk })).toBe(described(ONE_FILE));
});

test.each([
  ["a type that is only reached through others", "size: number", "size: string"],
  ["a parameter", "options: Options", "options?: Options"],
  ["a new export", "{ open,", "{ open, Unused,"],
  ["a class that is now only a type", "open, Reader }", "open, type Reader }"],
])("%s makes a difference", (_, before, after) => {
  expect(described(ONE_FILE.replace(before, after))).not.toBe(described(ONE_FILE));
});
