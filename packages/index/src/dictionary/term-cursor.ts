import { LIMITS } from "@limn/base";
import { ByteReader, ByteWriter, compareBytes, readUtf8, writeUtf8 } from "@limn/codec";
import type { CachedFile } from "../store/cached-file.ts";
import {
  type DictionaryInfo,
  emptyTermInfo,
  INDEX_ENTRY_LENGTH,
  keyOf,
  LONG_COUNTS,
  readInfo,
  TERMS_PER_BLOCK,
  type TermInfo,
} from "./layout.ts";

export interface RawBlock {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

const sought = new ByteWriter();
const probe = new ByteReader();

/** Walks one field's terms in byte order. It starts before the first; a move that returns false leaves it past the last. */
export class TermCursor {
  /** The current term. */
  readonly term: ByteWriter = new ByteWriter(64);
  /** The current term's number in the field, from 0. */
  ordinal = -1;
  /** After `next`: leading bytes known to be those of the term before. */
  shared = 0;
  readonly termCount: number;
  readonly blockCount: number;

  readonly #file: CachedFile;
  readonly #dictionary: DictionaryInfo;
  readonly #input = new ByteReader();
  #block = -1;
  #termsStart = 0;
  #infosStart = 0;
  /** The info decoded last, whose term it is, and where the next one starts. */
  readonly #info = emptyTermInfo();
  #infoOrdinal = -1;
  #infoPosition = 0;

  constructor(file: CachedFile, dictionary: DictionaryInfo) {
    this.#file = file;
    this.#dictionary = dictionary;
    this.termCount = dictionary.termCount;
    this.blockCount = Math.ceil(dictionary.termCount / TERMS_PER_BLOCK);
  }

  text(): string {
    return readUtf8(this.term.bytes, 0, this.term.length);
  }

  startsWith(prefix: string): boolean {
    sought.clear();
    writeUtf8(sought, prefix);
    const { bytes, length } = this.term;
    return compareBytes(bytes, 0, Math.min(length, sought.length), sought.bytes, 0, sought.length) === 0;
  }

  next(): boolean {
    if (this.ordinal + 1 >= this.termCount) {
      this.ordinal = this.termCount;
      return false;
    }
    if ((this.ordinal + 1) % TERMS_PER_BLOCK === 0) this.#enter((this.ordinal + 1) / TERMS_PER_BLOCK);
    const input = this.#input;
    const counts = input.byte();
    this.shared = counts === LONG_COUNTS ? this.#readLongShared() : counts >>> 4;
    this.#setSuffix(this.shared, input.skip(counts === LONG_COUNTS ? input.vint() : counts & 15));
    this.ordinal++;
    return true;
  }

  /**
   * As `next`, but within the block it passes terms that share at least `kept` bytes with the one before and do not end
   * in `tail`, which must not be empty.
   */
  nextEndingIn(tail: ByteWriter, kept: number): boolean {
    const input = this.#input;
    const { bytes, view } = input;
    const { term } = this;
    term.reserve(32);
    const { bytes: termBytes, view: termView } = term;
    const { bytes: wanted, length: wantedLength } = tail;
    const last = wanted[wantedLength - 1];
    let { ordinal } = this;
    let at = input.position;
    for (const end = this.#infosStart; at < end && bytes[at] !== LONG_COUNTS; ordinal++) {
      const shared = bytes[at] >>> 4;
      const added = bytes[at] & 15;
      if (shared < kept) break;
      // Whole words are copied, past the term's end, since a loop of varying length would be mispredicted.
      termView.setInt32(shared, view.getInt32(at + 1, true), true);
      termView.setInt32(shared + 4, view.getInt32(at + 5, true), true);
      for (let index = 8; index < added; index++) termBytes[shared + index] = bytes[at + 1 + index];
      if (bytes[at + added] === last) {
        const start = shared + added - wantedLength;
        let index = wantedLength - 2;
        if (start >= 0) while (index >= 0 && termBytes[start + index] === wanted[index]) index--;
        if (index < 0) break;
      }
      at += 1 + added;
    }
    input.position = at;
    this.ordinal = ordinal;
    return this.next();
  }

  /** Moves to the first term at or after `text`, and returns whether it is `text`. */
  seekExact(text: string): boolean {
    return this.seek(text) && compareBytes(this.term.bytes, 0, this.term.length, sought.bytes, 0, sought.length) === 0;
  }

  /** Moves to the first term at or after `text`. */
  seek(text: string): boolean {
    sought.clear();
    writeUtf8(sought, text);
    if (this.termCount === 0) return this.next();
    this.#enter(this.#lastBlockUpTo(sought, 0, this.blockCount));
    return this.#scanTo(sought, 0);
  }

  /** As `seek`, for a target above the current term and likely near it. */
  advance(target: ByteWriter): boolean {
    const key = keyOf(target.bytes, 0, target.length);
    let low = this.#block;
    let stride = 1;
    for (; low + stride < this.blockCount && this.#startsUpTo(low + stride, target, key); stride *= 2) low += stride;
    if (low === this.#block) {
      let matched = 0;
      while (matched < this.term.length && this.term.bytes[matched] === target.bytes[matched]) matched++;
      return this.#scanTo(target, matched);
    }
    this.#enter(this.#lastBlockUpTo(target, low, Math.min(low + stride, this.blockCount)));
    return this.#scanTo(target, 0);
  }

  /** `ordinal` must be below `termCount`. */
  seekOrdinal(ordinal: number): void {
    const block = Math.floor(ordinal / TERMS_PER_BLOCK);
    if (block !== this.#block || ordinal < this.ordinal) this.#enter(block);
    while (this.ordinal < ordinal && this.next());
  }

  /** The current term's info. The object is reused by the next call. */
  info(): TermInfo {
    const input = this.#input;
    const info = this.#info;
    const resume = input.position;
    if (this.#infoOrdinal < 0) {
      input.position = this.#infosStart;
      info.postingsOffset = input.vlong();
      info.positionsOffset = input.vlong();
      info.postingsLength = info.positionsLength = 0;
      this.#infoOrdinal = this.#block * TERMS_PER_BLOCK - 1;
    } else {
      input.position = this.#infoPosition;
    }
    for (; this.#infoOrdinal < this.ordinal; this.#infoOrdinal++) {
      info.postingsOffset += info.postingsLength;
      info.positionsOffset += info.positionsLength;
      readInfo(input, info);
    }
    this.#infoPosition = input.position;
    input.position = resume;
    return info;
  }

  copyInfo(): TermInfo {
    return { ...this.info() };
  }

  /** The first four bytes of a block's first term, from the top down, and zeros if it has fewer. */
  leadingBytes(block: number): number {
    return this.#keyAt(block) + 0x80000000;
  }

  /** The last block from `first` on whose leading bytes are below these, or `first`. It is likely near. */
  lastBlockBelow(leadingBytes: number, first: number): number {
    const key = leadingBytes ^ 0x80000000;
    let block = first;
    let stride = 1;
    for (; block + stride < this.blockCount && this.#keyAt(block + stride) < key; stride *= 2) block += stride;
    for (stride >>>= 1; stride > 0; stride >>>= 1) {
      if (block + stride < this.blockCount && this.#keyAt(block + stride) < key) block += stride;
    }
    return block;
  }

  /** Moves to just before a block, and gives its terms as the layout has them, for a scan that decodes few of them. */
  rawBlock(block: number): RawBlock {
    this.#enter(block);
    return { bytes: this.#input.bytes, start: this.#termsStart, end: this.#infosStart };
  }

  /** Moves to just before the block's first term. */
  #enter(block: number): void {
    if (block !== this.#block) {
      this.#block = -1;
      const start = this.#offsetOf(block);
      const termsLength = this.#input.peek(this.#file, start, this.#offsetOf(block + 1) - start).vint();
      this.#termsStart = this.#input.skip(termsLength);
      this.#infosStart = this.#termsStart + termsLength;
      this.#block = block;
    }
    this.#input.position = this.#termsStart;
    this.#infoOrdinal = -1;
    this.ordinal = block * TERMS_PER_BLOCK - 1;
  }

  /**
   * Scans the rest of the block, whose current term is below `target` and agrees with it for `agreed` bytes.
   * A term that shares more than that with its neighbour is below the target too, and is passed without a look.
   */
  #scanTo(target: ByteWriter, agreed: number): boolean {
    const input = this.#input;
    const { bytes } = input;
    const { bytes: wanted, length: wantedLength } = target;
    const infosStart = this.#infosStart;
    let { ordinal } = this;
    for (let matched = agreed, end = input.position; end < infosStart; ) {
      const counts = bytes[end];
      let shared = counts >>> 4;
      let start = end + 1;
      end = start + (counts & 15);
      if (counts === LONG_COUNTS) {
        input.position = start;
        shared = input.vint();
        start = input.skip(input.vint());
        end = input.position;
      }
      ordinal++;
      if (shared > matched) continue;
      if (shared === matched) {
        let at = start;
        for (; at < end && matched < wantedLength && bytes[at] === wanted[matched]; at++) matched++;
        if (matched < wantedLength && (at === end || bytes[at] < wanted[matched])) continue;
      }
      this.ordinal = ordinal;
      input.position = end;
      this.#setSuffix(shared, start);
      for (let at = 0, { bytes: term } = this.term; at < shared; at++) term[at] = wanted[at];
      return true;
    }
    this.ordinal = ordinal;
    return this.next();
  }

  #readLongShared(): number {
    const shared = this.#input.vint();
    if (shared > LIMITS.termBytes) throw this.#input.corrupt("a term is too long");
    return shared;
  }

  /** Ends the term with the bytes from `start` to where the input stands. */
  #setSuffix(shared: number, start: number): void {
    const { term } = this;
    const { bytes: source, position: end } = this.#input;
    term.length = shared;
    term.reserve(end - start);
    const { bytes } = term;
    for (let from = start, to = shared; from < end; from++, to++) bytes[to] = source[from];
    term.length += end - start;
  }

  /** The last block in [low, high) whose first term is at most `target`, or `low`. */
  #lastBlockUpTo(target: ByteWriter, low: number, high: number): number {
    const key = keyOf(target.bytes, 0, target.length);
    let found = low;
    for (let end = high; end - found > 1; ) {
      const middle = (found + end) >>> 1;
      if (this.#startsUpTo(middle, target, key)) found = middle;
      else end = middle;
    }
    return found;
  }

  #startsUpTo(block: number, target: ByteWriter, key: number): boolean {
    const blockKey = this.#keyAt(block);
    if (blockKey !== key) return blockKey < key;
    // At most 8 bytes of lengths come before the first term, and one more than the target has is enough to compare.
    const start = this.#offsetOf(block);
    probe.peek(this.#file, start, Math.min(9 + target.length, this.#file.length - start));
    probe.vint();
    const counts = probe.byte();
    if (counts === LONG_COUNTS) probe.vint();
    const length = Math.min(counts === LONG_COUNTS ? probe.vint() : counts, target.length + 1);
    return compareBytes(probe.bytes, probe.position, probe.position + length, target.bytes, 0, target.length) <= 0;
  }

  #keyAt(block: number): number {
    return this.#file.int32(this.#dictionary.indexOffset + block * INDEX_ENTRY_LENGTH);
  }

  #offsetOf(block: number): number {
    const { blocksOffset, indexOffset } = this.#dictionary;
    return blocksOffset + (this.#file.int32(indexOffset + block * INDEX_ENTRY_LENGTH + 4) >>> 0);
  }
}
