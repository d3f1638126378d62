import type { Source } from "../bytes/io.ts";
import type { BlocksReader } from "../packed/blocks.ts";
import { allocateInts, IntList } from "../packed/int-list.ts";
import { Chunk } from "./chunk.ts";
import type { ChunkExtent } from "./chunk-index.ts";
import type { Occurrences } from "./field-vector.ts";
import { expectedAdvance, VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "./format.ts";
import { TermCursor } from "./term-cursor.ts";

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
  readonly terms: TermCursor;
  readonly #chunk: Chunk;
  /** Undefined while no field is wholly open. */
  #address: FieldAddress | undefined;

  constructor(data: Source) {
    this.#chunk = new Chunk(data);
    this.terms = new TermCursor(this.#chunk);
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
