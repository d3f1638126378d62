import { closeSync, fstatSync, fsyncSync, openSync, readdirSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";

/** All that Limn asks of the file system for its segments. Failures are thrown with Node's `code`. */
export interface Directory {
  /** Returns the names of all the files in the folder. */
  list(): string[];
  /** Makes a new file to write. Fails if the file exists. */
  create(name: string): OutputFile;
  /** Opens a file to read. */
  open(name: string): InputFile;
  /** Deletes a file. */
  remove(name: string): void;
  /** Makes the names of the files created so far durable. */
  sync(): void;
}

/** A new file of a `Directory`, which is written from start to end. */
export interface OutputFile {
  /** Appends, and returns how many of the bytes were taken. */
  write(bytes: Uint8Array): number;
  /** Makes what has been written durable. */
  sync(): void;
  /** Releases the file, without syncing it. */
  close(): void;
}

/** A file of a `Directory` that is open for reading. */
export interface InputFile {
  readonly length: number;
  /** Reads from `offset` into `target`, and returns how many bytes came. */
  read(offset: number, target: Uint8Array): number;
  /** Releases the file. */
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

/** Files held in memory, for the small segments that live in the catalog. */
export function memoryDirectory(files: Map<string, Uint8Array>): Directory {
  const nothing = (): void => {};
  const contentOf = (name: string): Uint8Array => {
    const bytes = files.get(name);
    if (!bytes) throw Object.assign(new Error(`${name} does not exist`), { code: "ENOENT" });
    return bytes;
  };
  return {
    list: (): string[] => [...files.keys()],
    remove: (name: string): void => void files.delete(name),
    sync: nothing,
    create(name: string): OutputFile {
      files.set(name, Buffer.alloc(0));
      return {
        write(bytes: Uint8Array): number {
          files.set(name, Buffer.concat([contentOf(name), bytes]));
          return bytes.length;
        },
        sync: nothing,
        close: nothing,
      };
    },
    open(name: string): InputFile {
      const bytes = contentOf(name);
      return {
        length: bytes.length,
        read(offset: number, target: Uint8Array): number {
          const part = bytes.subarray(offset, offset + target.length);
          target.set(part);
          return part.length;
        },
        close: nothing,
      };
    },
  };
}
