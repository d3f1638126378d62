import { LIMITS } from "@limn/base";
import type { TokenBuffer } from "../token-buffer.ts";
import type { CharMap } from "../unicode/char-map.ts";

/** Adds `text.slice(start, end)` as a token, unless it is too long to be a term. */
export function addSlice(
  out: TokenBuffer,
  chars: CharMap,
  text: string,
  position: number,
  start: number,
  end: number,
): void {
  if (end - start > LIMITS.termBytes) return;
  chars.write(out.terms, text, start, end);
  out.closeIfValid(position, start, end);
}
