import { compareTerms, type FieldVector, type Occurrences, readUtf8, type VectorEntry } from "@limn/codec";
import type { TokenBuffer } from "./token-buffer.ts";
import { isAscii } from "./unicode/fold.ts";

/** Grouping all tokens by term costs about as much as this many scans for one term. */
const SCANS_BEFORE_GROUPING = 32;

// A token's record: the bounds of its term's bytes, then its position and offsets.
const TERM_START = 0;
const TERM_END = 1;
const POSITION = 2;
const START = 3;
const END = 4;
const RECORD = 5;

/** Memory that vectors take their copies from, one after another: allocating a typed array costs more than the copy. */
class Slab {
  readonly ints: Int32Array;
  readonly bytes: Uint8Array;
  used = 0;

  constructor(capacity: number) {
    this.ints = new Int32Array(capacity);
    this.bytes = new Uint8Array(this.ints.buffer);
  }
}

const SLAB_INTS = 8192;
let sharedSlab: Slab | undefined;

function slabWithRoom(ints: number): Slab {
  if (ints > SLAB_INTS / 2) return new Slab(ints);
  if (sharedSlab === undefined || sharedSlab.used + ints > SLAB_INTS) sharedSlab = new Slab(SLAB_INTS);
  return sharedSlab;
}

class AnalysedVector implements FieldVector {
  readonly hasPositions = true;
  readonly hasOffsets = true;
  readonly hasPayloads: boolean;
  readonly #slab: Slab;
  /** The records lie between these indexes of the slab's `ints`, and the terms' bytes follow them. */
  readonly #first: number;
  readonly #limit: number;
  readonly #payloads: readonly (Uint8Array | undefined)[] | undefined;
  #scans = 0;
  #recordsByTerm: Map<string, number[]> | undefined;

  constructor({ count, terms, termBounds, positions, starts, ends, payloads }: TokenBuffer) {
    const size = count * RECORD + ((terms.length + 3) >> 2);
    const slab = slabWithRoom(size);
    this.#slab = slab;
    this.#first = slab.used;
    this.#limit = slab.used + count * RECORD;
    slab.used += size;

    const ints = slab.ints;
    const termsAt = this.#limit * 4;
    slab.bytes.set(terms.written(), termsAt);
    for (let index = 0, record = this.#first; index < count; index++, record += RECORD) {
      ints[record + TERM_START] = termsAt + termBounds[index];
      ints[record + TERM_END] = termsAt + termBounds[index + 1];
      ints[record + POSITION] = positions[index];
      ints[record + START] = starts[index];
      ints[record + END] = ends[index];
    }
    this.hasPayloads = payloads.length > 0;
    this.#payloads = this.hasPayloads ? payloads.slice() : undefined;
  }

  occurrences(term: string): Occurrences | undefined {
    const grouped = this.#recordsByTerm !== undefined || ++this.#scans > SCANS_BEFORE_GROUPING;
    const records = grouped ? this.#grouped().get(term.toWellFormed()) : this.#scan(term);
    return records && this.#gather(records);
  }

  terms(prefix: string): string[] {
    const start = prefix.toWellFormed();
    return [...this.#grouped().keys()].filter((term) => term.startsWith(start)).sort(compareTerms);
  }

  entries(): VectorEntry[] {
    const entries = Array.from(this.#grouped(), ([term, records]) => ({ term, ...this.#gather(records) }));
    return entries.sort((left, right) => compareTerms(left.term, right.term));
  }

  #scan(term: string): number[] | undefined {
    const { ints, bytes } = this.#slab;
    // Spells the term with one character for each byte of its UTF-8, as the keys are.
    const wanted = isAscii(term) ? term : Buffer.from(term).toString("latin1");
    const length = wanted.length;
    let records: number[] | undefined;
    for (let record = this.#first, limit = this.#limit; record < limit; record += RECORD) {
      const at = ints[record + TERM_START];
      if (ints[record + TERM_END] - at !== length) continue;
      let same = 0;
      while (same < length && bytes[at + same] === wanted.charCodeAt(same)) same++;
      if (same < length) continue;
      if (records) records.push(record);
      else records = [record];
    }
    return records;
  }

  #grouped(): Map<string, number[]> {
    if (this.#recordsByTerm) return this.#recordsByTerm;
    const { ints, bytes } = this.#slab;
    const groups = new Map<string, number[]>();
    for (let record = this.#first; record < this.#limit; record += RECORD) {
      const term = readUtf8(bytes, ints[record + TERM_START], ints[record + TERM_END]);
      const records = groups.get(term);
      if (records) records.push(record);
      else groups.set(term, [record]);
    }
    this.#recordsByTerm = groups;
    return groups;
  }

  #gather(records: readonly number[]): Occurrences {
    const ints = this.#slab.ints;
    const freq = records.length;
    const positions = new Int32Array(freq);
    const starts = new Int32Array(freq);
    const ends = new Int32Array(freq);
    for (let index = 0; index < freq; index++) {
      positions[index] = ints[records[index] + POSITION];
      starts[index] = ints[records[index] + START];
      ends[index] = ints[records[index] + END];
    }
    const all = this.#payloads;
    const payloads = all && records.map((record) => new Uint8Array(all[(record - this.#first) / RECORD] ?? []));
    return { freq, positions, starts, ends, payloads };
  }
}

/** The vector that an index would store for these tokens. It holds a copy, so `buffer` may be used again. */
export function vectorOf(buffer: TokenBuffer): FieldVector {
  return new AnalysedVector(buffer);
}
