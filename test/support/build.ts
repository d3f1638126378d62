import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "tsdown";

/** Threads and child processes cannot run TypeScript, so each test run gets a build, named by LIMN_DIST. */
export default async function setUp() {
  // Inside the project, so that the build finds its dependencies.
  const cache = join(import.meta.dirname, "../../.cache");
  mkdirSync(cache, { recursive: true });
  const outDir = mkdtempSync(join(cache, "dist-"));
  await build({ outDir, dts: false });
  process.env.LIMN_DIST = outDir;
  return () => rmSync(outDir, { recursive: true, force: true });
}
