// A field's terms, in byte order, in blocks of 32 (the last shorter), followed by an index of the blocks.
//
// block   vint   length of the terms' part
//         terms  for each, how many bytes it shares with the term before (0 for the first) and how many follow,
//                then those. The two counts are the halves of one byte if both are below 15; else 0xff and two vints
//         vlong  offset of the first term's postings, vlong offset of its positions
//         infos  for each, two or three vints, where a low bit tells the cases apart:
//                  in several documents    document frequency * 2, length of postings, length of positions
//                  often in one document   document * 2 + 1, frequency * 2, length of positions
//                  once                    document * 2 + 1, position * 2 + 1
// index   for each block, then once more for the end:  i32 key of its first term, i32 offset from the first block
//
// Terms lie apart from their infos so that a scan for a term, or by an automaton, reads only the terms.
import type { ByteReader, ByteWriter } from "@limn/codec";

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
  /** A term of one document has no postings but these; and no positions but this, if `freq` is 1. */
  doc: number;
  freq: number;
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
    freq: 0,
    position: 0,
  };
}

export function writeInfo(out: ByteWriter, info: TermInfo): void {
  const isSingle = info.docFreq === 1;
  const occursOnce = isSingle && info.freq === 1;
  out.vint(isSingle ? info.doc * 2 + 1 : info.docFreq * 2);
  out.vint(occursOnce ? info.position * 2 + 1 : isSingle ? info.freq * 2 : info.postingsLength);
  if (!occursOnce) out.vint(info.positionsLength);
}

/** Sets all but the offsets. */
export function readInfo(input: ByteReader, info: TermInfo): void {
  const first = input.vint();
  const second = input.vint();
  const isSingle = (first & 1) === 1;
  const occursOnce = isSingle && (second & 1) === 1;
  info.docFreq = isSingle ? 1 : first >>> 1;
  info.postingsLength = isSingle ? 0 : second;
  info.positionsLength = occursOnce ? 0 : input.vint();
  info.doc = first >>> 1;
  info.position = second >>> 1;
  info.freq = occursOnce ? 1 : second >>> 1;
}

/** A term's first four bytes as an integer that orders as they do, which settles most steps of a binary search. */
export function keyOf(bytes: Uint8Array, start: number, end: number): number {
  let key = 0;
  for (let at = start; at < start + 4; at++) key = (key << 8) | (at < end ? bytes[at] : 0);
  return key ^ 0x80000000;
}
