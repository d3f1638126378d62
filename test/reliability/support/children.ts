import { fork, spawn } from "node:child_process";
import { once } from "node:events";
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
      new Promise((resolve) => {
        const look = () => output.stdout.split("\n").length > lines && resolve(0);
        child.stdout.on("data", look);
        look();
      }),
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

/** A process that runs the actions of `actor.js`, one at a time. */
export class Actor {
  /** The ids that `churn` has committed. */
  readonly acknowledged: string[] = [];
  readonly #child = fork(join(import.meta.dirname, "actor.js"), { execArgv: [] });
  readonly #ended = Promise.all([once(this.#child, "exit"), once(this.#child, "disconnect")]);
  #answer = (_: { value?: unknown; error?: object }) => {};

  constructor() {
    onTestFinished(() => this.kill());
    this.#child.on("message", (message: { acknowledged?: string; error?: object }) => {
      if (message.acknowledged) this.acknowledged.push(message.acknowledged);
      else this.#answer(message);
    });
    this.#child.on("exit", (_, signal) => this.#answer({ error: { code: signal, message: "The process ended." } }));
  }

  call<Result>(...call: unknown[]): Promise<Result> {
    this.#child.send(call);
    return new Promise((resolve, reject) => {
      this.#answer = ({ value, error }) =>
        error ? reject(Object.assign(new Error(), error)) : resolve(value as Result);
    });
  }

  async kill(): Promise<void> {
    this.#child.kill("SIGKILL");
    await this.#ended;
  }
}
