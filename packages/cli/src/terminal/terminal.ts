import type { Readable, Writable } from "node:stream";

import { inline, toJson } from "./text.ts";

export type OutputStream = Writable & { isTTY?: boolean; columns?: number };

/** All that the command takes from its process, apart from the file system. */
export interface Io {
  stdin: Readable & { isTTY?: boolean };
  stdout: OutputStream;
  stderr: OutputStream;
  env: Readonly<Record<string, string | undefined>>;
  /** Starts to catch Ctrl-C. Only commands that have something to wind up call it; the others just end. */
  catchInterrupt(): AbortSignal;
}

export type Style = Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", (text: string) => string>;

/** `--color` and `--no-color` win over NO_COLOR, and that over FORCE_COLOR. */
function wantsColor(stream: OutputStream, env: Io["env"], flag: boolean | undefined): boolean {
  if (flag !== undefined) return flag;
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== "0" && env.FORCE_COLOR !== "false";
  return stream.isTTY === true && env.TERM !== "dumb";
}

function createStyle(color: boolean): Style {
  const paint =
    (code: number) =>
    (text: string): string =>
      color && text !== "" ? `\x1b[${code}m${text}\x1b[0m` : text;
  return { bold: paint(1), dim: paint(2), red: paint(31), green: paint(32), yellow: paint(33), cyan: paint(36) };
}

const ERASE_LINE = "\r\x1b[K";
const BATCH_CHARACTERS = 64 * 1024;

export interface OutputFlags {
  json?: boolean;
  color?: boolean;
  quiet?: boolean;
}

/** Results go to standard output, and everything else to standard error. */
export class Terminal {
  readonly io: Io;
  flags: OutputFlags = {};
  #hasStatus = false;
  #failure: Error | undefined;
  #written: Promise<void> = Promise.resolve();

  constructor(io: Io) {
    this.io = io;
    // Each write learns of its own failure; without a listener the stream would also throw it.
    io.stdout.on("error", () => {});
    io.stderr.on("error", () => {});
  }

  get hasColor(): boolean {
    return wantsColor(this.io.stdout, this.io.env, this.flags.color);
  }

  get style(): Style {
    return createStyle(this.hasColor);
  }

  get errorStyle(): Style {
    return createStyle(wantsColor(this.io.stderr, this.io.env, this.flags.color));
  }

  write(text: string): void {
    if (this.#failure) return;
    this.status("");
    this.#written = new Promise((resolve) => {
      this.io.stdout.write(text, (error) => {
        this.#failure ??= error ?? undefined;
        resolve();
      });
    });
  }

  /** Prints `value` with `--json`, and otherwise the lines, in which the caller has made others' text harmless. */
  result(value: unknown, lines: () => readonly string[]): void {
    const printed = this.flags.json ? [toJson(value, this.io.stdout.isTTY ? 2 : undefined)] : lines();
    if (printed.length > 0) this.write(`${printed.join("\n")}\n`);
  }

  /** Prints any number of lines, no faster than they are read, and stops when nobody reads. */
  async stream(lines: Iterable<string>): Promise<void> {
    let batch = "";
    for (const line of lines) {
      batch += `${line}\n`;
      if (batch.length < BATCH_CHARACTERS) continue;
      this.write(batch);
      batch = "";
      await this.#written;
      if (this.#failure) return;
    }
    this.write(batch);
  }

  /** Waits for the output, and throws if it could not be written. A closed pipe is no failure. */
  async flush(): Promise<void> {
    await this.#written;
    if (this.#failure && (this.#failure as NodeJS.ErrnoException).code !== "EPIPE") throw this.#failure;
  }

  /** Lines for the person at the terminal, harmless already. */
  tell(lines: readonly string[]): void {
    if (!this.flags.quiet) this.#writeError(lines.join("\n"));
  }

  note(message: string): void {
    this.tell([`${this.errorStyle.cyan("note:")} ${inline(message)}`]);
  }

  warn(message: string): void {
    this.#writeError(`${this.errorStyle.yellow("warning:")} ${inline(message)}`);
  }

  error(code: string, message: string): void {
    if (this.flags.json) this.#writeError(toJson({ error: { code, message } }));
    else this.#writeError(`${this.errorStyle.red("error:")} ${inline(message)}`);
  }

  get showsStatus(): boolean {
    return this.io.stderr.isTTY === true && this.io.env.TERM !== "dumb" && !this.flags.quiet;
  }

  /** Replaces the line of progress. Empty text removes it. */
  status(text: string): void {
    if (!this.showsStatus || (text === "" && !this.#hasStatus)) return;
    this.io.stderr.write(ERASE_LINE + text.slice(0, (this.io.stderr.columns || 80) - 1));
    this.#hasStatus = text !== "";
  }

  #writeError(text: string): void {
    this.status("");
    this.io.stderr.write(`${text}\n`);
  }
}
