#!/usr/bin/env node
import { main } from "./main.ts";

function catchInterrupt(): AbortSignal {
  const controller = new AbortController();
  // Once only, so that a second Ctrl-C ends the process at once. A commit is safe from that too.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => controller.abort());
  return controller.signal;
}

process.exitCode = await main(process.argv.slice(2), {
  // Node sets up standard input when it is first asked for, and most commands never ask.
  get stdin(): NodeJS.ReadStream {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  env: process.env,
  catchInterrupt,
});
