import { crc32 } from "node:zlib";
import { LimnError } from "@limn/base";
import type { FramedWriter } from "@limn/codec";
import { PAGE_SIZE, type Sink } from "@limn/codec";
import type { Directory, OutputFile } from "./directory.ts";
import { attempt, quietly } from "./io-errors.ts";

/** Syncing as a large file grows keeps its last sync, and so the pause of a merge, short. */
const SYNC_INTERVAL = 8 * 1024 * 1024;

/** A new segment file, and the checksum of each of its pages. */
export class FileSink implements Sink {
  readonly checksums: number[] = [];
  length = 0;
  readonly #action: string;
  readonly #file: OutputFile;
  #unsynced = 0;
  #open = true;

  constructor(directory: Directory, name: string) {
    this.#action = `write ${name}`;
    this.#file = attempt(this.#action, () => directory.create(name));
  }

  write(bytes: Uint8Array): void {
    attempt(this.#action, () => {
      for (let done = 0; done < bytes.length; ) {
        const count = this.#file.write(bytes.subarray(done));
        if (!(count > 0)) throw new Error("the file takes no more bytes");
        done += count;
      }
      this.#unsynced += bytes.length;
      if (this.#unsynced < SYNC_INTERVAL) return;
      this.#file.sync();
      this.#unsynced = 0;
    });
    for (let done = 0; done < bytes.length; ) {
      const page = Math.floor(this.length / PAGE_SIZE);
      const part = bytes.subarray(done, done + PAGE_SIZE - (this.length % PAGE_SIZE));
      this.checksums[page] = crc32(part, this.checksums[page] ?? 0);
      this.length += part.length;
      done += part.length;
    }
  }

  /** Makes the content durable and closes the file. */
  finish(): void {
    attempt(this.#action, () => {
      this.#file.sync();
      this.#open = false;
      this.#file.close();
    });
  }

  abandon(): void {
    if (this.#open) quietly(() => this.#file.close());
    this.#open = false;
  }
}

/** Pads the file so that the fixed-width values that follow never straddle a page. Returns their offset. */
export function align(file: FramedWriter): number {
  while (file.offset % 8 !== 0) file.out.byte(0);
  return file.offset;
}

/** Returns an offset or count that the format keeps in an i32. `what` completes "One segment cannot hold over 2 GB of". */
export function checkedOffset(offset: number, what: string): number {
  if (offset < 2 ** 31) return offset;
  const message = `One segment cannot hold over 2 GB of ${what}. The index is unharmed, and works in several segments.`;
  throw new LimnError("LIMIT_EXCEEDED", message);
}
