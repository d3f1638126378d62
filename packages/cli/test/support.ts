import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable, Writable } from "node:stream";
import { expect } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { main } from "../src/main.ts";

function recorder(isTTY) {
  const stream = new Writable({
    write(chunk, _encoding, done) {
      stream.text += chunk;
      done();
    },
  });
  return Object.assign(stream, { text: "", isTTY });
}

/** Runs the command in this process. */
export async function limn(argv, { stdin = "", env = {}, tty = false, signal = new AbortController().signal } = {}) {
  const [stdout, stderr] = [recorder(tty), recorder(tty)];
  const input = stdin instanceof Readable ? stdin : Readable.from([Buffer.from(stdin)]);
  const code = await main(argv, { stdin: input, stdout, stderr, env, catchInterrupt: () => signal });
  return { code, out: stdout.text, err: stderr.text };
}

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join("");

export function parseLines(text) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** A scratch folder with these files in it, and the commands that most tests need on an index there. */
export function workspace(files = {}) {
  const root = scratchFolder();
  const path = (name) => join(root, name);
  const dir = path("test.limn");
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const run = (command, ...rest) => limn([command, dir, ...rest]);
  const json = async (command, ...rest) => {
    const { code, out, err } = await run(command, "--json", ...rest);
    expect(code, err).toBe(0);
    return JSON.parse(out);
  };
  return {
    root,
    dir,
    path,
    write,
    run,
    json,
    /** Indexes a file or folder of the workspace, and returns the summary. */
    index: (name, ...flags) => json("index", path(name), "--threads", "0", ...flags),
    tryIndex: (name, ...flags) => run("index", path(name), "--threads", "0", ...flags),
    documents: async () => parseLines((await run("export", "--no-schema")).out),
    types: async () => {
      const { schema } = await json("stats");
      return Object.fromEntries(Object.entries(schema).map(([name, { type }]) => [name, type]));
    },
  };
}
