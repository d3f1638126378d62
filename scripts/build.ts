// Compiles the kernels and bundles the packages into dist/, unless dist/ was built from these very files.
// Every `npm start` and `npm test` comes through here. Remove dist/ to force a build.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const STAMP = join(ROOT, "dist/.inputs");
const SETTINGS = ["package.json", "pnpm-lock.yaml", "tsconfig.base.json", "tsconfig.json", "tsdown.config.ts"];
const SCRIPTS = ["scripts/build.ts", "scripts/build-kernels.ts"];

/** The types name `Symbol.dispose`, which a user's own `lib` may lack. */
const DISPOSE_TYPES = '/// <reference lib="esnext.disposable" />';

function hashOfInputs(): string {
  const sources = readdirSync(join(ROOT, "packages"), { recursive: true, encoding: "utf8" })
    .filter((path) => /^\w+[\\/](src|assembly)[\\/]/.test(path))
    .map((path) => join("packages", path));
  const hash = createHash("sha256");
  for (const path of [...SETTINGS, ...SCRIPTS, ...sources.sort()]) {
    const file = join(ROOT, path);
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) hash.update(`${path}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== hashOfInputs()) {
  await import("./build-kernels.ts");
  // Taken before the bundling, so that a file which is edited meanwhile is built next time.
  const inputs = hashOfInputs();
  const { build } = await import("tsdown");
  await build({ cwd: ROOT, logLevel: "warn", banner: { dts: DISPOSE_TYPES } });
  writeFileSync(STAMP, inputs);
}
