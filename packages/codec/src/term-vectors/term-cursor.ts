import { LIMITS } from "@limn/base";
import { ByteWriter } from "../bytes/byte-writer.ts";
import { readUtf8, writeUtf8 } from "../bytes/utf8.ts";
import { IntList } from "../packed/int-list.ts";
import type { Chunk } from "./chunk.ts";

/** Walks the prefix-coded terms of one field of a loaded chunk. */
export class TermCursor {
  /** The bytes of the current term. */
  readonly term: ByteWriter = new ByteWriter(64);
  /** The current term's index in the chunk. */
  index = 0;
  readonly #chunk: Chunk;
  readonly #prefixLengths = new IntList();
  #first = 0;
  #end = 0;
  /** The payload bytes of earlier documents, which lie between the suffixes. */
  #textShift = 0;

  constructor(chunk: Chunk) {
    this.#chunk = chunk;
  }

  /** `document` counts from the chunk's first, and holds `field`. */
  open(document: number, field: number): void {
    const { fields, prefixLengths, payloadSums, firstPayloads } = this.#chunk;
    this.#first = fields.firstTerm(field);
    this.#end = fields.firstTerm(field + 1);
    this.#textShift = payloadSums.values[firstPayloads.values[fields.firstField(document)]];
    const count = this.#end - this.#first;
    prefixLengths.read(this.#first, count, this.#prefixLengths.reset(count));
    this.rewind();
  }

  /** Moves to before the first term. */
  rewind(): void {
    this.index = this.#first - 1;
    this.term.clear();
  }

  /** Moves to the next term, unless there is none or it shares fewer than `shared` bytes with this one. */
  next(shared = 0): boolean {
    const index = this.index + 1;
    if (index >= this.#end) return false;
    const prefixLength = this.#prefixLengths.values[index - this.#first];
    if (shared > 0 && prefixLength < shared) return false;
    const replaced = prefixLength < this.term.length ? this.term.bytes[prefixLength] : -1;
    this.#moveTo(index);
    const rises = prefixLength < this.term.length && this.term.bytes[prefixLength] > replaced;
    if (!rises && index > this.#first) throw this.#chunk.corrupt("the terms of a field are out of order");
    return true;
  }

  /**
   * Moves to the first term that starts with `prefix`, and returns the bytes in the prefix; or returns -1.
   * No term on the way is rebuilt: most are passed over on their prefix length alone.
   */
  seek(prefix: string): number {
    this.term.clear();
    writeUtf8(this.term, prefix);
    const { bytes: wanted, length } = this.term;
    const { text } = this.#chunk;
    const suffixSums = this.#chunk.suffixSums.values;
    const prefixLengths = this.#prefixLengths.values;
    const first = this.#first;
    // The bytes that the previous term, which is smaller than the wanted one, has in common with it.
    let matched = 0;
    for (let index = first, end = this.#end; index < end; index++) {
      const shared = prefixLengths[index - first];
      if (shared > matched) continue;
      if (shared < matched) break;
      let at = suffixSums[index] + this.#textShift;
      const stop = suffixSums[index + 1] + this.#textShift;
      for (; matched < length && at < stop && text[at] === wanted[matched]; at++) matched++;
      if (matched === length) {
        this.#moveTo(index);
        return length;
      }
      if (at < stop && text[at] > wanted[matched]) break;
    }
    return -1;
  }

  get freq(): number {
    const sums = this.#chunk.freqSums.values;
    const freq = (sums[this.index + 1] - sums[this.index]) | 0;
    if (freq < 1) throw this.#chunk.corrupt("a term has an impossible frequency");
    return freq;
  }

  /** The occurrences of the field's earlier terms. */
  get firstOccurrence(): number {
    const sums = this.#chunk.freqSums.values;
    return (sums[this.index] - sums[this.#first]) >>> 0;
  }

  string(): string {
    return readUtf8(this.term.bytes, 0, this.term.length);
  }

  /** `term` must start with the prefix of the term at `index`. */
  #moveTo(index: number): void {
    const { text, suffixSums } = this.#chunk;
    const { term } = this;
    const shared = this.#prefixLengths.values[index - this.#first];
    const start = suffixSums.values[index] + this.#textShift;
    const end = suffixSums.values[index + 1] + this.#textShift;
    const isWhole = shared >= 0 && shared <= term.length && start >= 0 && start <= end && end <= text.length;
    if (!isWhole || shared + end - start > LIMITS.termBytes)
      throw this.#chunk.corrupt("a term has an impossible length");
    term.length = shared;
    term.append(text, start, end);
    this.index = index;
  }
}
