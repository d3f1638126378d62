import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { scratchFolder } from "./folders.ts";

const CHECKOUT = join(import.meta.dirname, "../..");

/** A copy of examples/ in which `limn-search` is this run's build, and an environment with `limn` on its PATH. */
export function exampleProject(): { root: string; env: NodeJS.ProcessEnv } {
  const root = scratchFolder();
  cpSync(join(CHECKOUT, "examples"), root, { recursive: true });
  writeFileSync(join(root, "package.json"), '{ "type": "module" }');
  const [installed, bin] = [join(root, "node_modules/limn-search"), join(root, "node_modules/.bin")];
  for (const folder of [installed, bin]) mkdirSync(folder, { recursive: true });
  cpSync(join(CHECKOUT, "package.json"), join(installed, "package.json"));
  symlinkSync(process.env.LIMN_DIST as string, join(installed, "dist"));
  symlinkSync(join(installed, "dist/bin.js"), join(bin, "limn"));
  return { root, env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
}
