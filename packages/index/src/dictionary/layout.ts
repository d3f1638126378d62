// A field's terms, in byte order, in blocks of 32 (the last shorter), followed by an index of the blocks.
//
// block   vint   length of the terms' part
//         terms  for each, how many bytes it shares with the term before (0 for the first) and how many follow,
//                then those. The two counts are the halves of one byte if both are below 15; else 0xff and two vints
//         vlong  offset of the first term's postings, vlong offset of its positions
//         infos  for each: vint document frequency, vint length of postings, vint length of positions;
//                or, for a term that occurs once and so has no postings: 0, vint document, vint position
// index   for each block, then once more for the end:  i32 key of its first term, i32 offset from the first block
//
// Terms lie apart from their infos so that a scan for a term, or by an automaton, reads only the terms.

export const TERMS_PER_BLOCK = 32;
export const INDEX_ENTRY_LENGTH = 8;
export const LONG_COUNTS = 0xff;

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
  /** Where the term is, if it occurs once and `postingsLength` is 0. */
  doc: number;
  position: number;
}

export function emptyTermInfo(): TermInfo {
  return {
    docFreq: 0,
    postingsOffset: 0,
    postingsLength: 0,
    positionsOffset: 0,
    positionsLength: 0,
    doc: 0,
    position: 0,
  };
}

/** A term's first four bytes as an integer that orders as they do, which settles most steps of a binary search. */
export function keyOf(bytes: Uint8Array, start: number, end: number): number {
  let key = 0;
  for (let at = start; at < start + 4; at++) key = (key << 8) | (at < end ? bytes[at] : 0);
  return key ^ 0x80000000;
}
