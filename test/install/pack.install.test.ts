import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, readJson, run } from "./consumer.ts";
import { testInstalledPackage } from "./installed-package.ts";

const installed = testInstalledPackage(async (folder) => {
  await run(ROOT, "npm", ["pack", "--pack-destination", folder]);
  return join(folder, readdirSync(folder)[0]);
});

test("publint finds nothing", async () => {
  const { stdout } = await run(ROOT, "node_modules/.bin/publint", ["run", installed.specifier, "--strict"]);
  expect(stdout).not.toMatch(/Errors|Warnings/);
});

test("arethetypeswrong finds nothing", async () => {
  // Its CommonJS models are of Node 16, which cannot require a module. The tests above use `require` for real.
  const { stdout } = await run(ROOT, "node_modules/.bin/attw", [installed.specifier, "--profile", "esm-only"]);
  expect(stdout).toContain("limn-search/worker");
});

test("every runtime dependency runs on the oldest Node that Limn supports", async () => {
  const [oldest] = readJson(ROOT, "package.json").engines.node.match(/20\.\d+/);
  const names = async (selector: string): Promise<string[]> =>
    JSON.parse((await run(installed.project, "npm", ["query", selector])).stdout).map(({ pkgid }) => pkgid);
  const allowing = (version: string) => names(`:semver(${version}, :attr(engines, [node]))`);

  const demanding = await names(":attr(engines, [node])");
  expect(demanding).toContainEqual(expect.stringMatching(/^better-sqlite3@/));
  expect(await allowing(`${oldest}.0`)).toEqual(demanding);
  expect(await allowing("16.0.0")).not.toEqual(demanding);
});
