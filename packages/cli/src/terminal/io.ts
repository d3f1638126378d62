import type { Readable, Writable } from "node:stream";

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
