import { LIMITS } from "@limn/base";
import { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { compareBytes, readUtf8, writeUtf8 } from "../bytes/utf8.ts";
import type { BlocksReader } from "../packed/blocks.ts";
import { allocateInts, IntList } from "../packed/int-list.ts";
import { Chunk } from "./chunk.ts";
import type { ChunkExtent } from "./chunk-index.ts";
import { expectedAdvance, type Occurrences, VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "./format.ts";

/** Names one field of one document. */
export interface FieldAddress {
  readonly extent: ChunkExtent;
  /** Both count from the chunk's first. */
  readonly document: number;
  readonly field: number;
}

/** Arrays to reuse, for a caller that keeps no occurrences. */
export class Scratch {
  readonly positions: IntList = new IntList();
  readonly starts: IntList = new IntList();
  readonly ends: IntList = new IntList();
}

/** Decodes the terms of one field at a time, and for each term only the blocks that hold its occurrences. */
export class FieldDecoder {
  readonly terms: VectorTermCursor;
  readonly #chunk: Chunk;
  /** Undefined while no field is wholly open. */
  #address: FieldAddress | undefined;

  constructor(data: Source) {
    this.#chunk = new Chunk(data);
    this.terms = new VectorTermCursor(this.#chunk);
  }

  /** Closes the open field, unless it is in that chunk. */
  load(extent: ChunkExtent): Chunk {
    if (this.#address?.extent.firstDocument !== extent.firstDocument) this.#address = undefined;
    return this.#chunk.load(extent);
  }

  /** Leaves `terms` before the field's first term. */
  open(address: FieldAddress): this {
    if (address === this.#address) {
      this.terms.rewind();
    } else {
      this.#address = undefined;
      this.#chunk.load(address.extent);
      this.terms.open(address.document, address.field);
      this.#address = address;
    }
    return this;
  }

  /** Of the term that `terms` is on. With `scratch`, the arrays are its own, and may be longer than `freq`. */
  occurrences(scratch?: Scratch): Occurrences {
    const chunk = this.#chunk;
    const { field } = this.#address as FieldAddress;
    const flags = chunk.fields.flags(field);
    const { freq, firstOccurrence } = this.terms;
    let positions: Int32Array | undefined;
    let starts: Int32Array | undefined;
    let ends: Int32Array | undefined;
    if (flags & VECTOR_POSITIONS) {
      positions = take(
        chunk.positionSteps,
        chunk.firstPositions.values[field] + firstOccurrence,
        freq,
        scratch?.positions,
      );
    }
    if (flags & VECTOR_OFFSETS) {
      const first = chunk.firstOffsets.values[field] + firstOccurrence;
      starts = take(chunk.startSteps, first, freq, scratch?.starts);
      ends = take(chunk.extraLengths, first, freq, scratch?.ends);
      const rate = chunk.charsPerPosition[chunk.fields.slot(field)];
      const termLength = this.terms.term.length;
      for (let index = 0, start = 0; index < freq; index++) {
        start = (start + starts[index] + (positions ? expectedAdvance(rate, positions[index]) : 0)) | 0;
        starts[index] = start;
        ends[index] += start + termLength;
      }
    }
    if (positions) for (let index = 1; index < freq; index++) positions[index] += positions[index - 1];
    const payloads = flags & VECTOR_PAYLOADS ? this.#payloads(firstOccurrence, freq) : undefined;
    return { freq, positions, starts, ends, payloads };
  }

  #payloads(firstOccurrence: number, freq: number): Uint8Array[] {
    const chunk = this.#chunk;
    const { fields, text } = chunk;
    const { document, field } = this.#address as FieldAddress;
    const first = chunk.firstPayloads.values[field] + firstOccurrence;
    chunk.payloadLengths.checkRange(first, freq);
    // The payloads follow the suffixes of this document and of all before it.
    const shift = chunk.suffixSums.values[fields.firstTerm(fields.firstField(document + 1))];
    const sums = chunk.payloadSums.values;
    const payloads: Uint8Array[] = [];
    for (let index = first; index < first + freq; index++) {
      const start = shift + sums[index];
      const end = shift + sums[index + 1];
      if (!(start >= 0 && start <= end && end <= text.length)) throw chunk.corrupt("a payload lies outside its chunk");
      payloads.push(new Uint8Array(text.subarray(start, end)));
    }
    return payloads;
  }
}

function take(blocks: BlocksReader, first: number, count: number, reused: IntList | undefined): Int32Array {
  blocks.checkRange(first, count);
  const values = reused ? reused.reset(count) : allocateInts(count);
  blocks.read(first, count, values);
  return values;
}

/** Walks the prefix-coded terms of one field of a loaded chunk. */
class VectorTermCursor {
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
  /** The term that `seek` found last, and its index, or -1. A pattern seeks thousands of terms, in rising order. */
  readonly #landmark = new ByteWriter(64);
  #landmarkIndex = -1;

  constructor(chunk: Chunk) {
    this.#chunk = chunk;
  }

  /** `document` counts from the chunk's first, and holds `field`. */
  open(document: number, field: number): void {
    const { fields, prefixLengths, payloadSums, firstPayloads } = this.#chunk;
    this.#landmarkIndex = -1;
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
    const landmark = this.#landmark;
    const resumes = this.#landmarkIndex >= 0 && compareBytes(landmark.bytes, 0, landmark.length, wanted, 0, length) < 0;
    while (resumes && matched < landmark.length && landmark.bytes[matched] === wanted[matched]) matched++;
    for (let index = resumes ? this.#landmarkIndex + 1 : first, end = this.#end; index < end; index++) {
      const shared = prefixLengths[index - first];
      if (shared > matched) continue;
      if (shared < matched) break;
      let at = suffixSums[index] + this.#textShift;
      const stop = suffixSums[index + 1] + this.#textShift;
      for (; matched < length && at < stop && text[at] === wanted[matched]; at++) matched++;
      if (matched === length) {
        this.#moveTo(index);
        landmark.clear();
        landmark.append(this.term.bytes, 0, this.term.length);
        this.#landmarkIndex = index;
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
