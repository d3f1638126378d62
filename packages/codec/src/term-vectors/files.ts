// Term vectors as three ordinary files, outside any index.
import { closeSync, fstatSync, fsyncSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { corruption, LimnError, messageOf } from "@limn/base";
import { SEGMENT_ID_LENGTH } from "../bytes/framing.ts";
import type { Sink, Source } from "../bytes/io.ts";
import type { TermVectorFiles } from "./format.ts";
import type { FieldInput } from "./plain-document.ts";
import { TermVectorsReader } from "./reader.ts";
import { TermVectorsWriter } from "./writer.ts";

/** A reader that has its files open until you close it. */
export interface OpenTermVectors extends TermVectorsReader {
  /** Closes the three files. A second call does nothing. */
  close(): void;
}

/** Opens `pathPrefix` + `.tvd`, `.tvx` and `.tvm`, as written by Limn or by Lucene 9 or 10. */
export function openTermVectorFiles(pathPrefix: string): OpenTermVectors {
  const opened: DiskFile[] = [];
  const close = (): void => {
    for (const file of opened) file.close();
  };
  try {
    return Object.assign(new TermVectorsReader(openAll(pathPrefix, "r", opened)), { close });
  } catch (error) {
    close();
    throw error;
  }
}

/** Writes the three files, of which none may exist. If it fails, it removes those that it made. */
export function writeTermVectorFiles(
  pathPrefix: string,
  documents: Iterable<readonly FieldInput[]>,
  segmentId: Uint8Array = crypto.getRandomValues(new Uint8Array(SEGMENT_ID_LENGTH)),
): void {
  const opened: DiskFile[] = [];
  let written = false;
  try {
    const writer = new TermVectorsWriter(openAll(pathPrefix, "wx", opened), segmentId);
    for (const fields of documents) writer.addDocument(fields);
    writer.finish();
    for (const file of opened) file.sync();
    written = true;
  } finally {
    for (const file of opened) file.close();
    if (!written) for (const file of opened) rmSync(file.name, { force: true });
  }
}

/** Adds each file to `opened` as it goes, so that the caller can clean up after a failure. */
function openAll(pathPrefix: string, mode: "r" | "wx", opened: DiskFile[]): TermVectorFiles<DiskFile> {
  for (const extension of ["tvd", "tvx", "tvm"]) opened.push(new DiskFile(`${pathPrefix}.${extension}`, mode));
  const [data, index, meta] = opened;
  return { data, index, meta };
}

class DiskFile implements Source, Sink {
  readonly name: string;
  readonly length: number;
  #descriptor: number | undefined;

  constructor(path: string, mode: "r" | "wx") {
    this.name = path;
    try {
      this.#descriptor = openSync(path, mode);
      this.length = fstatSync(this.#descriptor).size;
    } catch (cause) {
      this.close();
      throw openError(path, mode, cause);
    }
  }

  read(offset: number, length: number, target: Uint8Array, targetOffset: number): void {
    for (let done = 0; done < length; ) {
      const count = this.#use("read", (file) =>
        readSync(file, target, targetOffset + done, length - done, offset + done),
      );
      if (count === 0) throw corruption(this.name, "it ends too early");
      done += count;
    }
  }

  write(bytes: Uint8Array): void {
    this.#use("write", (file) => writeFileSync(file, bytes));
  }

  sync(): void {
    this.#use("write", fsyncSync);
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  #use<T>(action: string, use: (descriptor: number) => T): T {
    if (this.#descriptor === undefined) throw new LimnError("INDEX_CLOSED", `${this.name} is closed. Open it again.`);
    try {
      return use(this.#descriptor);
    } catch (cause) {
      throw ioError(action, this.name, cause);
    }
  }
}

function openError(path: string, mode: "r" | "wx", cause: unknown): LimnError {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === "EEXIST") return new LimnError("INDEX_EXISTS", `${path} exists. Remove it, or choose another name.`);
  if (code !== "ENOENT" || mode !== "r") return ioError("open", path, cause);
  return new LimnError(
    "INDEX_NOT_FOUND",
    `${path} does not exist. Give the segment's path without an extension, such as "index/_0". ` +
      "Vectors inside a compound (.cfs) file cannot be read.",
  );
}

function ioError(action: string, path: string, cause: unknown): LimnError {
  const message = `Cannot ${action} ${path}: ${messageOf(cause)}. Check the path, its permissions and the disk.`;
  return new LimnError("IO_ERROR", message, { cause });
}
