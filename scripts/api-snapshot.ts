// Compares the types in dist/ with the snapshot of the public API or, with --update, rewrites the snapshot.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeApi } from "./describe-api.ts";

const ROOT = join(import.meta.dirname, "..");
const SNAPSHOT = join(ROOT, "test/public-api.txt");

const current = describeApi(ROOT);
if (process.argv.includes("--update")) {
  writeFileSync(SNAPSHOT, current);
  console.log("Wrote test/public-api.txt.");
} else if (readFileSync(SNAPSHOT, "utf8") === current) {
  console.log("The public API equals its snapshot.");
} else {
  spawnSync("diff", ["-u", SNAPSHOT, "-"], { input: current, stdio: ["pipe", "inherit", "inherit"] });
  console.error("The public API differs from test/public-api.txt. If that is meant, run: npm run api:update");
  process.exitCode = 1;
}
