// A pattern such as `*alru*` rules out no term by its start, so an automaton has nowhere to leap. This scan reads the
// dictionary's bytes where they lie instead, and of each term only those that it does not share with the one before.
// Its plain twin is `walkAutomaton` by itself.
import { LIMITS, lazy } from "@limn/base";
import { LONG_COUNTS, TERMS_PER_BLOCK, type TermCursor } from "@limn/index";
import { type Dfa, REJECTED } from "../automata/dfa.ts";
import type { Deadline } from "../search-context.ts";
import { vintAt } from "./automaton-walk.ts";

/**
 * By offset in the current term: the state and, inside a character, its bits so far. Those start with a 1 that each
 * further byte shifts on, so that it reaches the sign with the last.
 */
const path = lazy(() => ({
  states: new Int32Array(LIMITS.termBytes + 1),
  partial: new Int32Array(LIMITS.termBytes + 1),
}));

/**
 * Visits the accepted terms after the cursor's, until a block ends with a term that a leap could get away from. It then
 * moves to the next term, and returns whether there is one.
 */
export function scanOn(cursor: TermCursor, dfa: Dfa, deadline: Deadline, visit: (cursor: TermCursor) => void): boolean {
  const after = cursor.ordinal;
  let block = Math.floor(after / TERMS_PER_BLOCK);
  while (block < cursor.blockCount && scanBlock(cursor, block++, after, dfa, visit)) deadline.tick();
  cursor.seekOrdinal(Math.min(block * TERMS_PER_BLOCK, cursor.termCount) - 1);
  return cursor.next();
}

/** Returns false if the automaton rejects some start of the block's last term. */
function scanBlock(
  cursor: TermCursor,
  block: number,
  after: number,
  dfa: Dfa,
  visit: (cursor: TermCursor) => void,
): boolean {
  const { bytes, start, end } = cursor.rawBlock(block);
  const { states, partial } = path();
  const { asciiTable, accepting } = dfa;
  let followed = 0;
  let isAlive = true;
  for (let at = start, ordinal = block * TERMS_PER_BLOCK; at < end; ordinal++) {
    // fuzzy-scan.ts reads the counts in the same way. Calls to shared code make that scan up to a fifth slower.
    let shared = bytes[at] >>> 4;
    let from = at + 1;
    if (bytes[at] === LONG_COUNTS) {
      shared = vintAt(bytes, from);
      while (bytes[from++] >= 0x80);
      at = vintAt(bytes, from);
      while (bytes[from++] >= 0x80);
      at += from;
    } else {
      at = from + (bytes[at] & 15);
    }
    if (shared > followed) continue;
    let state = states[shared];
    for (followed = shared; from < at; from++) {
      const byte = bytes[from];
      if (byte < 0x80) {
        state = asciiTable[(state << 7) | byte];
      } else {
        const bits = byte < 0xc0 ? (partial[followed] << 6) | (byte & 0x3f) : firstBits(byte);
        partial[followed + 1] = bits;
        if (bits < 0) state = dfa.after(state, bits & 0x1fffff);
      }
      if (state === REJECTED) break;
      states[++followed] = state;
    }
    isAlive = state !== REJECTED;
    if (!isAlive || accepting[state] === 0 || ordinal <= after) continue;
    cursor.seekOrdinal(ordinal);
    visit(cursor);
  }
  return isAlive;
}

/** The first byte of a sequence starts with as many ones as the sequence has bytes. */
function firstBits(byte: number): number {
  const length = Math.clz32(~byte << 24);
  return (1 << (37 - 6 * length)) | (byte & (0x7f >>> length));
}
