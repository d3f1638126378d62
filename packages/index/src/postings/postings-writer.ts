import { BLOCK_SIZE, ByteWriter, type FramedWriter, PositionsWriter, writePostingsBlock } from "@limn/codec";
import { emptyTermInfo, type TermInfo } from "../dictionary/layout.ts";
import { checkedOffset } from "../store/file-sink.ts";

/** Writes the postings and positions of one term after another. */
export class PostingsWriter {
  /** The norms of the field being written, by document. A field without norms has no positions either. */
  norms: Uint8Array | undefined;

  readonly #postings: FramedWriter;
  readonly #positions: FramedWriter;
  readonly #positionsWriter: PositionsWriter;
  readonly #gaps = new Int32Array(BLOCK_SIZE);
  readonly #freqs = new Int32Array(BLOCK_SIZE);
  readonly #impacts = new ByteWriter();
  readonly #entries = new ByteWriter();
  /** For each norm, the greatest frequency in the current block. It is all zeros between blocks. */
  readonly #greatestFreq = new Int32Array(256);
  readonly #info = emptyTermInfo();
  #count = 0;
  #docFreq = 0;
  #lastDoc = -1;
  #previousBlockEnd = -1;

  constructor(postings: FramedWriter, positions: FramedWriter) {
    this.#postings = postings;
    this.#positions = positions;
    this.#positionsWriter = new PositionsWriter(positions.out);
  }

  /** Adds a document, above the last, in which the term is at `positions[start..end)`. */
  add(doc: number, positions: Int32Array, start: number, end: number): void {
    if (this.#docFreq === 0) {
      this.#info.postingsOffset = this.#postings.offset;
      this.#info.positionsOffset = this.#positions.offset;
      this.#info.doc = doc;
      this.#info.position = this.norms ? positions[start] : 0;
    } else if (this.#count === BLOCK_SIZE) {
      this.#writeBlock(true);
    }
    this.#gaps[this.#count] = doc - this.#lastDoc - 1;
    this.#freqs[this.#count++] = this.norms ? end - start - 1 : 0;
    if (this.norms) this.#positionsWriter.add(positions, start, end);
    this.#lastDoc = doc;
    this.#docFreq++;
  }

  /** Returns a reused object, or undefined if the term got no document. */
  finishTerm(): TermInfo | undefined {
    if (this.#docFreq === 0) return undefined;
    const skips = this.#docFreq > BLOCK_SIZE;
    if (this.#docFreq === 1) {
      // Most terms are in one document, and the dictionary holds those by itself.
      this.#info.freq = this.#freqs[0] + 1;
      if (this.#info.freq === 1) this.#positionsWriter.discardRun();
      else this.#positionsWriter.finishRun();
      this.#positions.drain();
      this.#count = 0;
    } else {
      this.#writeBlock(skips);
    }
    if (skips) {
      this.#postings.out.append(this.#impacts.written());
      this.#postings.out.append(this.#entries.written());
      this.#impacts.clear();
      this.#entries.clear();
    }
    const info = this.#info;
    info.docFreq = this.#docFreq;
    // The skip entries hold smaller numbers than these, so none of them has wrapped either.
    info.postingsLength = checkedOffset(this.#postings.offset - info.postingsOffset, "one term's postings");
    info.positionsLength = checkedOffset(this.#positions.offset - info.positionsOffset, "one term's positions");
    this.#docFreq = 0;
    this.#lastDoc = this.#previousBlockEnd = -1;
    return info;
  }

  #writeBlock(skips: boolean): void {
    writePostingsBlock(this.#postings.out, this.#gaps, this.#freqs, this.#count, this.#previousBlockEnd);
    this.#previousBlockEnd = this.#lastDoc;
    this.#positionsWriter.finishRun();
    if (skips) {
      this.#writeImpacts();
      this.#entries.int32(this.#lastDoc);
      this.#entries.int32(this.#postings.offset - this.#info.postingsOffset);
      this.#entries.int32(this.#positions.offset - this.#info.positionsOffset);
      this.#entries.int32(this.#impacts.length);
    }
    this.#count = 0;
    this.#postings.drain();
    this.#positions.drain();
  }

  /** A pair is dominated, and left out, if another document is no longer and has the term at least as often. */
  #writeImpacts(): void {
    const greatestFreq = this.#greatestFreq;
    let longest = 0;
    for (let index = this.#count - 1, doc = this.#lastDoc; index >= 0; doc -= this.#gaps[index--] + 1) {
      const norm = this.norms ? this.norms[doc] : 0;
      greatestFreq[norm] = Math.max(greatestFreq[norm], this.#freqs[index] + 1);
      longest = Math.max(longest, norm);
    }
    for (let norm = 0, best = 0; norm <= longest; norm++) {
      if (greatestFreq[norm] > best) {
        best = greatestFreq[norm];
        this.#impacts.byte(norm);
        this.#impacts.vint(best);
      }
      greatestFreq[norm] = 0;
    }
  }
}
