import { corruption } from "@limn/base";
import {
  BLOCK_SIZE,
  type BlockPlace,
  ByteReader,
  NO_SOURCE,
  PositionsReader,
  PostingsBlock,
  type Source,
} from "@limn/codec";
import type { TermInfo } from "../dictionary/layout.ts";
import { ENTRY_WORDS, IMPACTS_END, LAST_DOC, NO_MORE_DOCS, POSITIONS_END, POSTINGS_END } from "./layout.ts";

/** A term's positions in one document, rising. The array is reused, and may be longer than `count`. */
export interface PositionList {
  readonly positions: Int32Array;
  readonly count: number;
}

export interface PostingsFiles {
  /** The format of the segment that they belong to. */
  readonly version: number;
  readonly postings: Source;
  readonly positions: Source;
}

/**
 * The bounds of a term with more blocks are kept for as long as the scales of their commit, as norms are for a segment.
 * They take 4 bytes a block, and working them out is a sixth of an AND with a common word.
 */
const FEW_BLOCKS = 32;
const keptImpacts = new WeakMap<Float32Array, Map<PostingsFiles, Map<number, Float32Array>>>();

const pairs = new ByteReader();
const NO_FILES: PostingsFiles = { version: 0, postings: NO_SOURCE, positions: NO_SOURCE };

/** A reusable cursor over one term's documents, to be moved by block or by document. */
export class Postings {
  docFreq = 0;
  blockCount = 0;
  /** The block that is decoded, and its number (-1 for none). */
  readonly block: PostingsBlock = new PostingsBlock();
  blockNumber = -1;
  /** Where `advance` stands (-1 before the first call). */
  doc = -1;

  #files = NO_FILES;
  #postingsOffset = 0;
  #positionsOffset = 0;
  #entries = new Int32Array(ENTRY_WORDS);
  #entryBytes = new Uint8Array(0);
  /** The last document of the decoded block. */
  #blockEnd = -1;
  #impacts: Float32Array | undefined;
  readonly #fewImpacts = new Float32Array(FEW_BLOCKS);

  readonly #positions = new PositionsReader();
  readonly #list = { positions: new Int32Array(16) as Int32Array, count: 0 };
  /** How far the block's frequencies are summed (-1 until its positions are opened), and their sum. */
  #summed = -1;
  #sum = 0;

  open(files: PostingsFiles, info: TermInfo): this {
    this.#files = files;
    this.#impacts = undefined;
    this.#postingsOffset = info.postingsOffset;
    this.#positionsOffset = info.positionsOffset;
    this.docFreq = info.docFreq;
    this.blockCount = Math.ceil(info.docFreq / BLOCK_SIZE);
    this.blockNumber = this.doc = this.#blockEnd = -1;
    if (info.docFreq === 1) return this.#openSingle(info);
    if (this.blockCount === 1) {
      this.#entries[POSTINGS_END] = info.postingsLength;
      this.#entries[POSITIONS_END] = info.positionsLength;
      this.loadBlock(0);
      this.#entries[LAST_DOC] = this.#blockEnd;
      return this;
    }
    const length = this.blockCount * ENTRY_WORDS * 4;
    if (this.#entryBytes.length < length) {
      if (length > files.postings.length) throw corruption(files.postings.name, "a term has too many documents");
      this.#entryBytes = new Uint8Array(length * 2);
      this.#entries = new Int32Array(this.#entryBytes.buffer);
    }
    files.postings.read(info.postingsOffset + info.postingsLength - length, length, this.#entryBytes, 0);
    return this;
  }

  /** That of the current document in its block. */
  get index(): number {
    return this.block.index;
  }

  lastDocOf(block: number): number {
    return this.#entries[block * ENTRY_WORDS + LAST_DOC];
  }

  /** The first block from `start` on that reaches `target`, or `blockCount`. */
  findBlock(target: number, start: number): number {
    let block = start;
    while (block + 16 < this.blockCount && this.lastDocOf(block + 15) < target) block += 16;
    while (block < this.blockCount && this.lastDocOf(block) < target) block++;
    return block;
  }

  /** Of a term in several documents. */
  placeOf(block: number): BlockPlace {
    const start = this.#endBefore(block, POSTINGS_END);
    const runStart = this.#endBefore(block, POSITIONS_END);
    return {
      postings: this.#files.postings,
      offset: this.#postingsOffset + start,
      length: this.#endBefore(block + 1, POSTINGS_END) - start,
      positions: this.#files.positions,
      runOffset: this.#positionsOffset + runStart,
      runLength: this.#endBefore(block + 1, POSITIONS_END) - runStart,
      count: Math.min(BLOCK_SIZE, this.docFreq - block * BLOCK_SIZE),
      previousDoc: block === 0 ? -1 : this.lastDocOf(block - 1),
    };
  }

  loadBlock(number: number): void {
    if (number === this.blockNumber) return;
    const start = this.#endBefore(number, POSTINGS_END);
    const length = this.#endBefore(number + 1, POSTINGS_END) - start;
    const count = Math.min(BLOCK_SIZE, this.docFreq - number * BLOCK_SIZE);
    const previousDoc = number === 0 ? -1 : this.lastDocOf(number - 1);
    this.block.load(this.#files.postings, this.#postingsOffset + start, length, count, previousDoc);
    this.blockNumber = number;
    this.#blockEnd = this.block.lastDoc;
    this.#summed = -1;
  }

  /** Moves to the first document at or after `target`, never backwards, and returns it or `NO_MORE_DOCS`. */
  advance(target: number): number {
    if (target > this.#blockEnd) {
      const number = this.findBlock(target, this.blockNumber + 1);
      if (number === this.blockCount) {
        this.doc = NO_MORE_DOCS;
        return NO_MORE_DOCS;
      }
      this.loadBlock(number);
    }
    this.doc = this.block.advance(target);
    return this.doc;
  }

  /** Of the current document. */
  freq(): number {
    return this.block.freqAt(this.block.index);
  }

  /** Of the current document. */
  positions(): PositionList {
    const list = this.#list;
    const { index } = this.block;
    if (this.#summed === index + 1) return list;
    if (this.#summed < 0) {
      const start = this.#positionsOffset + this.#endBefore(this.blockNumber, POSITIONS_END);
      const end = this.#positionsOffset + this.#endBefore(this.blockNumber + 1, POSITIONS_END);
      this.#positions.open(this.#files.positions, start, end);
      this.#summed = this.#sum = 0;
    }
    const freqs = this.block.freqs();
    let ordinal = this.#sum;
    for (let before = this.#summed; before < index; before++) ordinal += freqs[before];
    list.count = freqs[index];
    if (list.positions.length < list.count) list.positions = this.#roomFor(list.count);
    this.#positions.read(ordinal, list.count, list.positions);
    this.#summed = index + 1;
    this.#sum = ordinal + list.count;
    return list;
  }

  /** For each block, the greatest `frequency * scales[norm]` among its documents. Worked out on the first call. */
  impacts(norms: Uint8Array, scales: Float32Array): Float32Array {
    this.#impacts ??=
      this.blockCount <= FEW_BLOCKS
        ? this.#findImpacts(norms, scales, this.#fewImpacts)
        : this.#keptImpacts(norms, scales);
    return this.#impacts;
  }

  /** Lets go of the files, so that a cursor kept for reuse does not keep a closed index in memory. */
  release(): void {
    this.#files = NO_FILES;
    this.#positions.release();
  }

  #roomFor(positions: number): Int32Array {
    const file = this.#files.positions;
    if (positions > file.length * BLOCK_SIZE) throw corruption(file.name, "a term has too many occurrences");
    return new Int32Array(positions * 2);
  }

  /** Stands as if the block had just been read, and a lone position too. */
  #openSingle({ doc, freq, position, positionsLength }: TermInfo): this {
    this.block.setSingle(doc, freq);
    this.blockNumber = 0;
    this.#entries[LAST_DOC] = this.#blockEnd = doc;
    this.#entries[POSITIONS_END] = positionsLength;
    this.#list.positions[0] = position;
    this.#list.count = 1;
    this.#summed = freq === 1 ? 1 : -1;
    return this;
  }

  #keptImpacts(norms: Uint8Array, scales: Float32Array): Float32Array {
    const bySegment = keptImpacts.get(scales) ?? new Map<PostingsFiles, Map<number, Float32Array>>();
    const byOffset = bySegment.get(this.#files) ?? new Map<number, Float32Array>();
    let impacts = byOffset.get(this.#postingsOffset);
    if (!impacts) {
      impacts = this.#findImpacts(norms, scales, new Float32Array(this.blockCount));
      keptImpacts.set(scales, bySegment.set(this.#files, byOffset.set(this.#postingsOffset, impacts)));
    }
    return impacts;
  }

  #findImpacts(norms: Uint8Array, scales: Float32Array, out: Float32Array): Float32Array {
    if (this.blockCount === 1) {
      const { docs, count } = this.block;
      const freqs = this.block.freqs();
      let greatest = 0;
      for (let index = 0; index < count; index++)
        greatest = Math.max(greatest, freqs[index] * scales[norms[docs[index]]]);
      out[0] = greatest;
      return out;
    }
    const start = this.#postingsOffset + this.#endBefore(this.blockCount, POSTINGS_END);
    const { bytes, position: first } = pairs.peek(
      this.#files.postings,
      start,
      this.#endBefore(this.blockCount, IMPACTS_END),
    );
    for (let block = 0, at = first; block < this.blockCount; block++) {
      let greatest = 0;
      for (const end = first + this.#entries[block * ENTRY_WORDS + IMPACTS_END]; at < end; ) {
        const scale = scales[bytes[at]];
        let freq = bytes[at + 1];
        at += 2;
        if (freq >= 0x80) {
          pairs.position = at - 1;
          freq = pairs.vint();
          at = pairs.position;
        }
        if (freq * scale > greatest) greatest = freq * scale;
      }
      out[block] = greatest;
    }
    return out;
  }

  #endBefore(block: number, word: number): number {
    return block === 0 ? 0 : this.#entries[(block - 1) * ENTRY_WORDS + word];
  }
}
