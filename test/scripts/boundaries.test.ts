import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkBoundaries } from "../../scripts/boundaries.ts";
import { scratchFolder } from "../support/folders.ts";

function workspaceWith(file: string, code: string) {
  const root = scratchFolder();
  const path = join(root, "packages", file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
  return root;
}

test.each([
  ["query/src/a.ts", 'import { a } from "@limn/index";'],
  ["query/src/deep/a.ts", 'import { a } from "../b.ts"; import "node:fs";'],
  ["codec/src/a.ts", '// import { a } from "@limn/index";'],
  ["query/test/a.test.ts", 'import "@limn/query"; import "../src/b.ts"; import "../../../test/support/c.ts";'],
  ["limn/test/a.test.ts", 'import "limn-search/highlight";'],
])("%s may have %s", (file, code) => {
  expect(checkBoundaries(workspaceWith(file, code))).toEqual({ files: 1, faults: [] });
});

test.each([
  ["codec/src/a.ts", 'import { a } from "@limn/index";', "index is not above codec"],
  ["codec/src/a.ts", 'import type { A } from "@limn/index";', "index is not above codec"],
  ["codec/src/a.ts", 'export * from "@limn/index";', "index is not above codec"],
  ["codec/src/a.ts", 'const a = () => import("@limn/index");', "index is not above codec"],
  ["codec/src/a.ts", 'type A = import("@limn/index").A;', "index is not above codec"],
  ["codec/src/a.ts", 'import "@limn/codec";', "codec is not above codec"],
  ["highlight/test/a.test.ts", 'import "@limn/limn";', "limn is not above highlight"],
  ["query/src/a.ts", 'import "@limn/codec/src/errors.ts";', "only through its src/index.ts"],
  ["query/src/a.ts", 'import "../../codec/src/index.ts";', "must stay in packages/query/src/"],
  ["query/src/a.ts", 'import "../test/b.ts";', "must stay in packages/query/src/"],
  ["query/test/a.test.ts", 'import "../../codec/src/errors.ts";', "must stay in packages/query/"],
  ["cli/src/a.ts", 'import "limn-search";', "published names"],
  ["query/test/a.test.ts", 'import "limn-search";', "published names"],
  ["extra/src/a.ts", "", "no place in the order"],
])("%s may not have %s", (file, code, reason) => {
  expect(checkBoundaries(workspaceWith(file, code)).faults).toEqual([expect.stringContaining(reason)]);
});

test("the script names the file and exits with 1", () => {
  const script = join(import.meta.dirname, "../../scripts/check-boundaries.ts");
  const root = workspaceWith("codec/src/a.ts", 'import "@limn/cli";');
  const { status, stderr } = spawnSync(process.execPath, ["--import", "tsx", script, root], { encoding: "utf8" });
  expect(stderr).toContain('packages/codec/src/a.ts imports "@limn/cli"');
  expect(status).toBe(1);
});

test("a circle of imports is refused, even one of types", () => {
  const root = workspaceWith("query/src/a.ts", 'import type { B } from "./b.ts";');
  writeFileSync(join(root, "packages/query/src/b.ts"), 'import "./a.ts";');
  expect(checkBoundaries(root).faults).toEqual([expect.stringMatching(/circle.*a\.ts > .*b\.ts > .*a\.ts$/)]);
});

test("the command may import only what users can", () => {
  const root = workspaceWith("cli/src/a.ts", 'import { open, type Secret } from "@limn/index";');
  mkdirSync(join(root, "packages/index/src"), { recursive: true });
  writeFileSync(join(root, "packages/index/src/public.ts"), "export const open = 1;");
  expect(checkBoundaries(root).faults).toEqual([expect.stringContaining("imports Secret")]);
});
