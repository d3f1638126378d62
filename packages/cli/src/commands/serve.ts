import { once } from "node:events";
import { InvalidArgumentError } from "commander";
import type { Cli } from "../cli.ts";
import { positiveNumber, repeated, wholeNumber } from "../options/parsers.ts";
import { inline } from "../terminal/text.ts";

interface ServeFlags {
  host?: string;
  port?: number;
  allowHost?: string[];
  timeout?: number;
}

function port(text: string): number {
  if (wholeNumber(text) > 65_535) throw new InvalidArgumentError("Give a number up to 65535.");
  return Number(text);
}

export function addServe(cli: Cli): void {
  const { command, terminal } = cli;
  command("serve <dir>", "serve a read-only search page and JSON API", ["notes.limn", "notes.limn --port 8080"])
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--port <n>", "the port; 0 takes any that is free (default: 5466)", port)
    .option("--allow-host <name>", "another name by which it may be reached; may be repeated", repeated(String))
    .option("--timeout <ms>", "how long one search may take (default: 2000)", positiveNumber)
    .action(async (folder: string, { host, port, allowHost: allowHosts, timeout }: ServeFlags) => {
      const { serve } = await import("../serve/server.ts");
      const { url, close } = await serve(folder, { host, port, allowHosts, timeout, analyzers: cli.analyzers });
      const signal = terminal.io.catchInterrupt();
      terminal.result({ url }, () => [`Serving ${inline(folder)} at ${url} (Ctrl-C stops it)`]);
      if (!signal.aborted) await once(signal, "abort");
      await close();
    });
}
