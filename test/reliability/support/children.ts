import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { OpenOptions } from "@limn/limn";
import { onTestFinished } from "vitest";
import type { Step } from "./script.ts";

export const builtLimn = () => pathToFileURL(join(process.env.LIMN_DIST as string, "limn.js")).href;

/** A Node process that is killed, at the latest, when the test ends. */
function startNode(args: string[], launcher: string[] = []) {
  const [command, ...rest] = [...launcher, process.execPath, ...args];
  const child = spawn(command, rest);
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (data) => (output.stdout += data));
  child.stderr.on("data", (data) => (output.stderr += data));
  const ended = new Promise<typeof output & { code: number | null }>((resolve) =>
    child.on("close", (code) => resolve({ ...output, code })),
  );
  const printed = (lines: number) =>
    Promise.race([
      ended,
      new Promise((resolve) => child.stdout.on("data", () => output.stdout.split("\n").length > lines && resolve(0))),
    ]);
  return { child, printed, ended };
}

/** `source` is a module, with `limn` and `folder` in scope. */
export function startProgram(folder: string, source: string) {
  const head = `import * as limn from ${JSON.stringify(builtLimn())}; const folder = ${JSON.stringify(folder)};`;
  return startNode(["--input-type=module", "--eval", head + source]);
}

export function startScript(file: string, folder: string, options: OpenOptions, steps: Step[], launcher?: string[]) {
  writeFileSync(file, JSON.stringify({ folder, options, steps }));
  return startNode([join(import.meta.dirname, "script-child.js"), file], launcher);
}
