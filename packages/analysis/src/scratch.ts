import { TokenBuffer } from "./token-buffer.ts";

/** A buffer that one huge text has grown past this is left to the garbage collector. */
const MAX_KEPT_BYTES = 1 << 20;

const idle: TokenBuffer[] = [];

/** Lends an empty buffer for the length of the call. */
export function withScratch<T>(use: (buffer: TokenBuffer) => T): T {
  const buffer = idle.pop() ?? new TokenBuffer();
  const result = use(buffer);
  buffer.clear();
  if (buffer.terms.bytes.length <= MAX_KEPT_BYTES) idle.push(buffer);
  return result;
}
