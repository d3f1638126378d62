import { closeSync, fstatSync, fsyncSync, openSync, readdirSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";

/** All that Limn asks of the file system for its segments. Failures are thrown with Node's `code`. */
export interface Directory {
  list(): string[];
  /** Fails if the file exists. */
  create(name: string): OutputFile;
  open(name: string): InputFile;
  remove(name: string): void;
  /** Makes the names of the files created so far durable. */
  sync(): void;
}

export interface OutputFile {
  /** Appends, and returns how many of the bytes were taken. */
  write(bytes: Uint8Array): number;
  sync(): void;
  close(): void;
}

export interface InputFile {
  readonly length: number;
  /** Reads from `offset` into `target`, and returns how many bytes came. */
  read(offset: number, target: Uint8Array): number;
  close(): void;
}

/** The folder at `path`, which must exist. */
export function fileSystemDirectory(path: string): Directory {
  return {
    list: (): string[] => readdirSync(path),
    remove: (name: string): void => unlinkSync(join(path, name)),
    create(name: string): OutputFile {
      const handle = openSync(join(path, name), "wx");
      return {
        write: (bytes: Uint8Array): number => writeSync(handle, bytes),
        sync: (): void => fsyncSync(handle),
        close: (): void => closeSync(handle),
      };
    },
    open(name: string): InputFile {
      const handle = openSync(join(path, name), "r");
      return {
        length: fstatSync(handle).size,
        read: (offset: number, target: Uint8Array): number => readSync(handle, target, 0, target.length, offset),
        close: (): void => closeSync(handle),
      };
    },
    sync(): void {
      // Windows cannot open a folder, and journals its entries without being asked.
      if (process.platform !== "win32") syncFile(path, "r");
    },
  };
}

export function syncFile(path: string, flags: "r" | "r+"): void {
  const handle = openSync(path, flags);
  try {
    fsyncSync(handle);
  } finally {
    closeSync(handle);
  }
}

/** `directory` with some of its operations replaced. */
export function withOperations(directory: Directory, operations: Partial<Directory>): Directory {
  return {
    list: () => directory.list(),
    create: (name) => directory.create(name),
    open: (name) => directory.open(name),
    remove: (name) => directory.remove(name),
    sync: () => directory.sync(),
    ...operations,
  };
}
