import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

export const ROOT = join(import.meta.dirname, "../..");

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));

/** A user's environment: without the checkout's tools on PATH, or what `npm run` and the test runner have set. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const own = /^(npm_(package|lifecycle|command|execpath|config_local_prefix)|INIT_CWD|NODE_(PATH|ENV)$|VITEST|LIMN_)/;
  const kept = Object.entries(process.env).filter(([name]) => !own.test(name));
  const folders = process.env.PATH.split(":").filter((folder) => !folder.endsWith("node_modules/.bin"));
  return { ...Object.fromEntries(kept), PATH: folders.join(":"), NO_COLOR: "1" };
}

export async function run(cwd: string, command: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  try {
    return await promisify(execFile)(command, args, { cwd, env: { ...userEnvironment(), ...env }, maxBuffer: 2 ** 26 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/**
 * better-sqlite3 downloads a prebuilt binary, or else compiles for over a minute, and would do so three times here.
 * Its install script also looks in a local folder, so offer it the checkout's binary. Another version still compiles.
 */
async function offerPrebuiltSqlite(folder: string) {
  const installed = realpathSync(join(ROOT, "node_modules/better-sqlite3"));
  const { version } = readJson(installed, "package.json");
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  await run(installed, "tar", ["-czf", join(folder, `${name}.tar.gz`), "build/Release/better_sqlite3.node"]);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}

/** Makes an empty project in `folder`, installs `specifier` into it with npm, and adds the programs that use it. */
export async function installInEmptyProject(folder: string, specifier: string) {
  const project = join(folder, "a project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "name": "consumer", "private": true }\n');
  const env = await offerPrebuiltSqlite(folder);
  await run(project, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", specifier], env);
  cpSync(join(import.meta.dirname, "programs"), project, { recursive: true });
  return project;
}
