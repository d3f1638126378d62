// Up to 128 documents of one term, and then a packed list of their frequencies, each less 1. The documents are either
//   a packed list of each one's distance from the one before, less 1; or, where they lie close together,
//   byte 31, a byte with a number of words, and those i32: the stretch of a bitset of the whole segment that starts
//   with the word of the first document that the block could hold.
// Bits take a little more room, but they are searched and joined as they lie, with nothing to decode.

import { corruption } from "@limn/base";
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { bitCount, listLength, valueAt, writeList } from "./bit-packing.ts";
import { sharedDecoder } from "./list-decoder.ts";

export const BLOCK_SIZE = 128;

/** No packed list starts with this. */
const BITS = 31;
/** A block is written as bits if it holds at least one document in this many. */
const SPARSEST_BITS = 10;
/** In a shorter block, there is too little decoding to save. */
const FEWEST_FOR_BITS = 32;
/** After so many single frequencies, it is cheaper to unpack them all. */
const MOST_SINGLE_READS = 8;

/** Both arrays hold their values less 1. `previousDoc` is the last document of the block before, or -1. */
export function writePostingsBlock(
  out: ByteWriter,
  gaps: Int32Array,
  freqs: Int32Array,
  count: number,
  previousDoc: number,
): void {
  let span = count;
  for (let index = 0; index < count; index++) span += gaps[index];
  if (count < FEWEST_FOR_BITS || span > count * SPARSEST_BITS) writeList(out, gaps, count);
  else writeBits(out, gaps, count, (previousDoc + 1) & 31, span);
  writeList(out, freqs, count);
}

function writeBits(out: ByteWriter, gaps: Int32Array, count: number, firstBit: number, span: number): void {
  const words = (firstBit + span + 31) >>> 5;
  out.byte(BITS);
  out.byte(words);
  out.reserve(words * 4);
  const { bytes, length } = out;
  bytes.fill(0, length, length + words * 4);
  for (let index = 0, bit = firstBit - 1; index < count; index++) {
    bit += gaps[index] + 1;
    bytes[length + (bit >>> 3)] |= 1 << (bit & 7);
  }
  out.length += words * 4;
}

/** For each word of a block of bits, how many documents lie before it. */
const ranks = new Int32Array(256);

/** A reusable reader of one block. Frequencies, and documents that are bits, are unpacked only when asked for. */
export class PostingsBlock {
  count = 0;
  lastDoc = -1;
  /** The index of the document that `advance` last found. */
  index = 0;
  readonly #docs = new Int32Array(BLOCK_SIZE);
  readonly #freqs = new Int32Array(BLOCK_SIZE);
  readonly #decoder = sharedDecoder();
  readonly #input = new ByteReader();
  #hasDocs = true;
  /** Where the frequencies start in the input, or -1 once they are unpacked. */
  #freqsStart = -1;
  #singleReads = 0;
  /** The words of the segment's bitset that the block holds, if any, and where word 0 would be in the input. */
  #firstWord = 0;
  #endWord = 0;
  #origin = 0;
  /** The document that `advance` last found among the bits, and how many lie in the words before its own. */
  #doc = 0;
  #rank = 0;

  /** `previousDoc` is the last document of the block before, or -1. */
  load(source: Source, offset: number, length: number, count: number, previousDoc: number): void {
    const input = this.#input.peek(source, offset, length);
    const { bytes, position } = input;
    const words = bytes[position] === BITS ? bytes[position + 1] : 0;
    const freqsStart = position + (words > 0 ? 2 + words * 4 : listLength(bytes[position], count));
    if (freqsStart + listLength(bytes[freqsStart], count) !== input.end) {
      throw corruption(source.name, "a block of postings has the wrong length");
    }
    this.count = count;
    this.index = this.#singleReads = 0;
    this.#freqsStart = freqsStart;
    this.#hasDocs = words === 0;
    if (words === 0) {
      const decoder = this.#decoder;
      decoder.decode(input, position, freqsStart, count, 1);
      decoder.sum(count, previousDoc);
      this.#docs.set(decoder.values);
      this.#endWord = 0;
      this.lastDoc = this.#docs[count - 1];
      return;
    }
    this.#firstWord = (previousDoc + 1) >> 5;
    this.#endWord = this.#firstWord + words;
    this.#origin = position + 2 - this.#firstWord * 4;
    this.#doc = previousDoc + 1;
    this.#rank = 0;
    const lastWord = input.view.getInt32(freqsStart - 4, true);
    if (lastWord === 0) throw corruption(source.name, "a block of postings ends without a document");
    this.lastDoc = this.#endWord * 32 - 1 - Math.clz32(lastWord);
  }

  /** Holds one document that came from elsewhere. */
  setSingle(doc: number, freq: number): void {
    this.#docs[0] = this.lastDoc = doc;
    this.#freqs[0] = freq;
    this.count = 1;
    this.index = this.#endWord = 0;
    this.#hasDocs = true;
    this.#freqsStart = -1;
  }

  get docs(): Int32Array {
    if (!this.#hasDocs) this.#listBits();
    return this.#docs;
  }

  /** Returns the first document at or after `target`, which must not be above `lastDoc`. It never moves backwards. */
  advance(target: number): number {
    if (this.#endWord > 0) return this.#advanceInBits(target);
    const docs = this.#docs;
    const { count } = this;
    let { index } = this;
    while (index + 8 < count && docs[index + 8] < target) index += 8;
    while (docs[index] < target) index++;
    this.index = index;
    return docs[index];
  }

  /**
   * Looks for `docs[from..to)`, which must rise to no more than `lastDoc`, and returns how many it holds. For each
   * of those, `places` gets its place in `docs` and `indexes` its index here. Unlike `advance`, no branch depends on
   * whether a document is there, which cannot be predicted.
   */
  locate(docs: Int32Array, from: number, to: number, places: Int32Array, indexes: Int32Array): number {
    let found = 0;
    if (this.#endWord === 0) {
      const own = this.#docs;
      for (let place = from, { count } = this; place < to; place++) {
        const doc = docs[place];
        let index = 0;
        for (let rest = count; rest > 1; rest -= rest >> 1)
          index += (rest >> 1) & ((own[index + (rest >> 1) - 1] - doc) >> 31);
        places[found] = place;
        indexes[found] = index;
        found += +(own[index] === doc);
      }
      return found;
    }
    const { view } = this.#input;
    const origin = this.#origin;
    const firstWord = this.#firstWord;
    for (let word = firstWord, last = docs[to - 1] >> 5, rank = 0; word <= last; word++) {
      ranks[word - firstWord] = rank;
      rank += bitCount(view.getInt32(origin + word * 4, true));
    }
    for (let place = from; place < to; place++) {
      const doc = docs[place];
      if (doc >> 5 < firstWord) continue;
      const bits = view.getInt32(origin + (doc >> 5) * 4, true);
      places[found] = place;
      indexes[found] = ranks[(doc >> 5) - firstWord] + bitCount(bits & ~(-1 << doc));
      found += (bits >>> doc) & 1;
    }
    return found;
  }

  /** Sets the bits of its documents in a bitset of the segment. */
  markIn(words: Int32Array): void {
    if (this.#endWord === 0) {
      const docs = this.#docs;
      for (let index = 0, { count } = this; index < count; index++) words[docs[index] >>> 5] |= 1 << docs[index];
      return;
    }
    const { view } = this.#input;
    for (let word = this.#firstWord, end = this.#endWord, origin = this.#origin; word < end; word++) {
      words[word] |= view.getInt32(origin + word * 4, true);
    }
  }

  freqs(): Int32Array {
    if (this.#freqsStart >= 0) this.#decodeFreqs();
    return this.#freqs;
  }

  freqAt(index: number): number {
    if (this.#freqsStart < 0 || ++this.#singleReads > MOST_SINGLE_READS) return this.freqs()[index];
    return valueAt(this.#input, this.#freqsStart, this.count, index) + 1;
  }

  #advanceInBits(target: number): number {
    const { view } = this.#input;
    const origin = this.#origin;
    const from = Math.max(target, this.#doc);
    let rank = this.#rank;
    let word = this.#doc >> 5;
    let all = view.getInt32(origin + word * 4, true);
    while (word < from >> 5) {
      rank += bitCount(all);
      all = view.getInt32(origin + ++word * 4, true);
    }
    let ahead = all & (-1 << from);
    while (ahead === 0) {
      rank += bitCount(all);
      ahead = all = view.getInt32(origin + ++word * 4, true);
    }
    this.#rank = rank;
    this.index = rank + bitCount(all ^ ahead);
    this.#doc = word * 32 + 31 - Math.clz32(ahead & -ahead);
    return this.#doc;
  }

  #listBits(): void {
    const { view } = this.#input;
    const docs = this.#docs;
    for (let word = this.#firstWord, end = this.#endWord, count = 0; word < end; word++) {
      for (let bits = view.getInt32(this.#origin + word * 4, true); bits !== 0; bits &= (bits - 1) | 0) {
        docs[count++] = word * 32 + 31 - Math.clz32(bits & (0 - bits));
      }
    }
    this.#hasDocs = true;
  }

  #decodeFreqs(): void {
    this.#decoder.decode(this.#input, this.#freqsStart, this.#input.end, this.count, 1);
    this.#freqs.set(this.#decoder.values);
    this.#freqsStart = -1;
  }
}
