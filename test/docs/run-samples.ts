import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { codeBlocks, ROOT } from "./pages.ts";

const NOT_CODE = ["text", "json"];

/** One `// → text` comment, and those on the lines after it. */
const PROMISED_OUTPUT = /\/\/ →.*(\n *\/\/ →.*)*/g;
const CHECKPOINT = /\0(\d+)\n/g;

/** Commands for a checkout or a machine. CI runs them as steps of its own, or in the install tests. */
const SET_UP = /^(\w+=\S+ )*(git clone|cd limn\S*$|(sudo )?apt-get|npm (install|pack|start|test|run)|\.ci\/run).*/gm;

/** A server in the foreground would never end, so it is stopped once it has printed its address. */
const FOREGROUND_SERVER = /^(?:npx )?(limn serve [^&\n]*)$/gm;
const UNTIL_SERVING = 'until_serving() { exec 3< <(exec "$@"); read -r <&3; kill $!; wait $!; }';

/** An empty folder inside a project that has the test build installed. */
function emptyFolderInProject() {
  const project = scratchFolder();
  const [installed, bin, cwd] = ["node_modules/limn-search", "node_modules/.bin", "samples"].map((path) => {
    mkdirSync(join(project, path), { recursive: true });
    return join(project, path);
  });
  copyFileSync(join(ROOT, "package.json"), join(installed, "package.json"));
  symlinkSync(process.env.LIMN_DIST, join(installed, "dist"));
  symlinkSync(join(installed, "dist/bin.js"), join(bin, "limn"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  return { project, bin, cwd };
}

async function runProgram(command: string[], name: string, code: string, files?: string) {
  const { project, bin, cwd } = emptyFolderInProject();
  if (files) cpSync(files, cwd, { recursive: true });
  writeFileSync(join(project, name), code);
  const child = spawn(command[0], [...command.slice(1), join(project, name)], {
    cwd,
    env: { ...process.env, PATH: `${bin}:${process.env.PATH}`, NO_COLOR: "1", npm_config_yes: "false" },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  const output = Promise.all([child.stdout, child.stderr].map((stream) => stream.setEncoding("utf8").toArray()));
  const endItsGroup = () => {
    try {
      process.kill(-child.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  };
  onTestFinished(() => void (child.exitCode === null && endItsGroup()));
  const [status] = await once(child, "exit");
  endItsGroup();
  const [stdout, stderr] = (await output).map((chunks) => chunks.join(""));
  if (status !== 0) throw new Error(`${name} ended with status ${status}:\n${stderr.slice(-3000)}`);
  return stdout;
}

/** Each comment becomes a checkpoint in the output, so that it is compared with the lines printed just before it. */
async function runJavaScript(code: string, files?: string) {
  const promised: string[][] = [];
  const instrumented = code.replace(PROMISED_OUTPUT, (comments) => {
    const lines = comments.split("\n").map((comment) => comment.replace(/^ *\/\/ → ?/, ""));
    return `;console.log("\\0" + ${promised.push(lines) - 1});${"\n".repeat(lines.length - 1)}`;
  });
  const pieces = (await runProgram([process.execPath], "samples.js", instrumented, files)).split(CHECKPOINT);
  const printed = promised.map((): string[] => ["(never reached)"]);
  for (let at = 1; at < pieces.length; at += 2) {
    const checkpoint = Number(pieces[at]);
    printed[checkpoint] = pieces[at - 1].split("\n").slice(-1 - promised[checkpoint].length, -1);
  }
  expect(printed).toEqual(promised);
}

async function runShell(code: string, files?: string) {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const [, script] of code.matchAll(/\bnpm run ([\w:-]+)/g)) expect(Object.keys(scripts)).toContain(script);
  const runnable = code.replaceAll("\\\n", "").replace(SET_UP, "").replace(FOREGROUND_SERVER, "until_serving $1");
  await runProgram(["bash", "-euxo", "pipefail"], "samples.sh", `${UNTIL_SERVING}\n${runnable}`, files);
}

/** Runs a page's `js` blocks as one module and its `sh` blocks as one script, each in a copy of `files` or of nothing. */
export async function runSamples(markdown: string, files?: string) {
  const runners = { js: runJavaScript, sh: runShell };
  const blocks = codeBlocks(markdown);
  for (const { language } of blocks) expect([...Object.keys(runners), ...NOT_CODE]).toContain(language);
  for (const [language, run] of Object.entries(runners)) {
    const samples = blocks.filter((block) => block.language === language).map(({ code }) => code);
    if (samples.length > 0) await run(samples.join("\n"), files);
  }
}
