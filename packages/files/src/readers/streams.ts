import { createHash, type Hash, hash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { getSystemErrorMap } from "node:util";
import { createGunzip } from "node:zlib";
import { messageOf } from "@limn/base";
import { BrokenFile } from "./types.ts";

export type Bytes = AsyncIterable<Buffer>;

/** Small enough that a decoded chunk is an ordinary, short-lived string for the garbage collector. */
export const CHUNK_BYTES = 60 * 1024;

/** Chunks are copied out of this, so that a small file does not cost a whole chunk of memory. */
const scratch = Buffer.allocUnsafe(CHUNK_BYTES);

/** Reads synchronously: for a folder of small files that is several times as fast as the thread pool. */
export async function* fileBytes(path: string): Bytes {
  const descriptor = openSync(path, "r");
  try {
    for (;;) {
      const length = readSync(descriptor, scratch);
      if (length === 0) return;
      yield Buffer.from(scratch.subarray(0, length));
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Tells a file that has changed from one that was only touched. */
export const createFileHash = (): Hash => createHash("sha1");
export const hashOf = (bytes: Buffer): string => hash("sha1", bytes, "base64");

export interface Peeked<Chunk> {
  /** At least the length asked for, unless the stream is shorter. */
  head: Chunk[];
  /** The whole stream, head included. */
  all: AsyncIterable<Chunk>;
  /** Releases the stream, whether or not `all` was read. */
  close(): Promise<void>;
}

/** Looks at the start of a stream without using it up. */
export async function peek<Chunk extends { length: number }>(
  chunks: AsyncIterable<Chunk>,
  length: number,
): Promise<Peeked<Chunk>> {
  const iterator = chunks[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let seen = 0; seen < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    seen += next.value.length;
  }
  async function close(): Promise<void> {
    await iterator.return?.();
  }
  async function* all(): AsyncIterable<Chunk> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: (): AsyncIterator<Chunk> => iterator };
    } finally {
      await close();
    }
  }
  return { head, all: all(), close };
}

/** Unpacks gzip, which it knows by its first bytes and not by the file's name. Anything else passes through. */
export async function* unpacked(bytes: Bytes): Bytes {
  const { head, all } = await peek(bytes, 2);
  const [first, second] = Buffer.concat(head, 2);
  if (first !== 0x1f || second !== 0x8b) return yield* all;
  try {
    // A failure of either stream surfaces in the iteration.
    yield* pipeline(Readable.from(all), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw error;
    throw new BrokenFile(`the gzip data is damaged or cut short (${messageOf(error)}).`);
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** "permission denied", without the call and path that Node adds. */
export function systemProblem(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}
