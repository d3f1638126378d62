// What the built code does for a user who has made a mistake.
import { spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "./support/folders.ts";

function run(dist: string, source: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "main.mjs"), `import { openIndex } from ${JSON.stringify(join(dist, "limn.js"))};${source}`);
  return spawnSync(process.execPath, ["main.mjs"], { cwd, encoding: "utf8", env: { PATH: process.env.PATH } }).stderr;
}

test("an uncaught error fits on a screen, and its trace names the functions", () => {
  const printed = run(process.env.LIMN_DIST, `openIndex("a.limn", { readOnly: true });`);
  expect(printed).toMatch(/has no option "readOnly".*at checkOptions.*at openIndex /s);
  expect(printed.length).toBeLessThan(2000);
});

test("code that a bundler has taken away from its native modules says so", () => {
  const moved = scratchFolder();
  cpSync(process.env.LIMN_DIST, moved, { recursive: true });
  writeFileSync(join(moved, "package.json"), '{ "type": "module" }');
  const printed = run(moved, `openIndex("a.limn", { schema: {} });`);
  expect(printed).toMatch(/cannot load better-sqlite3.*"limn-search" as external.*MISSING_DEPENDENCY/s);
});
