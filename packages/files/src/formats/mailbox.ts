import type { Bytes } from "../readers/streams.ts";
import { BadFile, tooLarge } from "./extracted.ts";

/** The line before each message names a sender and a time. A line of a message that starts with "From " does not. */
const SEPARATOR = /(?:^|\n)From (?:[^\n]{0,300} \d\d?:\d\d[^\n]{0,100}|-? *\r?)\n(?=[!-9;-~]{1,100}:)/g;
const LONGEST_SEPARATOR = 600;

/** Whether a file starts as a mailbox does. Mail programs give theirs no extension. */
export function isMailbox(head: string): boolean {
  return head.slice(0, LONGEST_SEPARATOR).search(SEPARATOR) === 0;
}

/** The messages of an mbox file, which may be far larger than memory. One above `limit` bytes gives its fault. */
export async function* messagesOf(bytes: Bytes, limit: number): AsyncIterable<Buffer | BadFile> {
  // Latin-1 has a character for each byte, so the text gives the bytes back.
  let pending = "";
  let pieces: string[] | undefined;
  let size = 0;
  const keep = (piece: string): void => {
    if (!pieces && piece.trim() !== "")
      throw new BadFile("damaged", 'it does not start with the "From " line of a mailbox');
    size += piece.length;
    if (size <= limit) pieces?.push(piece);
  };
  const message = (all: readonly string[]): Buffer | BadFile =>
    size > limit ? tooLarge(limit) : Buffer.from(all.join("").replace(/^>(>*From )/gm, "$1"), "latin1");

  for await (const chunk of bytes) {
    pending += chunk.toString("latin1");
    let done = 0;
    for (const { 0: separator, index } of pending.matchAll(SEPARATOR)) {
      if (pieces && separator[0] !== "\n") continue;
      keep(pending.slice(done, index));
      if (pieces) yield message(pieces);
      [pieces, size, done] = [[], 0, index + separator.length];
    }
    const held = Math.max(done, pending.length - LONGEST_SEPARATOR);
    keep(pending.slice(done, held));
    pending = pending.slice(held);
  }
  keep(pending);
  if (pieces) yield message(pieces);
}
