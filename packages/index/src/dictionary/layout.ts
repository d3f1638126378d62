// A field's terms, in byte order, in blocks of 32 (the last shorter), followed by an index of the blocks.
//
// block   vint   length of the terms' part
//         terms  for each: vint bytes shared with the term before (0 for the first), vint suffix length, suffix
//         vlong  offset of the first term's postings, vlong offset of its positions
//         infos  for each: vint document frequency, vint length of postings, vint length of positions
// index   for each block, then once more for the end:  i32 key of its first term, i32 offset from the first block
//
// Terms lie apart from their infos so that a scan for a term, or by an automaton, reads only the terms.

export const TERMS_PER_BLOCK = 32;
export const INDEX_ENTRY_LENGTH = 8;

export interface DictionaryInfo {
  readonly termCount: number;
  readonly blocksOffset: number;
  readonly indexOffset: number;
}

/** Where a term's postings are. */
export interface TermInfo {
  docFreq: number;
  postingsOffset: number;
  postingsLength: number;
  positionsOffset: number;
  positionsLength: number;
}

export function emptyTermInfo(): TermInfo {
  return { docFreq: 0, postingsOffset: 0, postingsLength: 0, positionsOffset: 0, positionsLength: 0 };
}

/** A term's first four bytes as an integer that orders as they do, which settles most steps of a binary search. */
export function keyOf(bytes: Uint8Array, start: number, end: number): number {
  let key = 0;
  for (let at = start; at < start + 4; at++) key = (key << 8) | (at < end ? bytes[at] : 0);
  return key ^ 0x80000000;
}
