import { ByteWriter, readUtf8, writeUtf8 } from "@limn/codec";

/** Changes a term with no regard to its neighbours. The empty string removes the token and leaves a gap. */
export type TermMap = (term: string) => string;

const SLOTS = 1 << 17;
const MAX_ENTRIES = SLOTS / 2;
/** Longer terms seldom repeat. */
const MAX_KEY_BYTES = 48;
/** Bounds the work for a term, whatever its hash collides with. */
const MAX_PROBES = 16;

/**
 * Remembers what a `TermMap` made of each term, bytes to bytes, so that a word which has been seen needs no string and
 * no stemming. It starts afresh when it is full; the common words are back within a page.
 */
export class TermCache {
  readonly #map: TermMap;
  /** Where each entry starts in `#entries`, plus one; 0 for a free slot. */
  readonly #slots = new Int32Array(SLOTS);
  /** An entry is the key's length and the value's, a byte each, then the key, then the value. */
  readonly #entries = new ByteWriter(4096);
  #count = 0;

  constructor(map: TermMap) {
    this.#map = map;
  }

  /** Appends to `out` the mapping of the term in `source` between `start` and `end`. */
  write(out: ByteWriter, source: Uint8Array, start: number, end: number): void {
    const slot = end - start > MAX_KEY_BYTES ? -1 : this.#slotOf(source, start, end);
    if (slot >= 0 && this.#slots[slot] !== 0) {
      const entries = this.#entries.bytes;
      const entry = this.#slots[slot] - 1;
      const value = entry + 2 + entries[entry];
      out.append(entries, value, value + entries[entry + 1]);
      return;
    }
    const valueStart = out.length;
    writeUtf8(out, this.#map(readUtf8(source, start, end)));
    if (slot < 0 || out.length - valueStart > 0xff) return;

    const entries = this.#entries;
    this.#slots[slot] = entries.length + 1;
    entries.byte(end - start);
    entries.byte(out.length - valueStart);
    entries.append(source, start, end);
    entries.append(out.bytes, valueStart, out.length);
    if (++this.#count === MAX_ENTRIES) this.#clear();
  }

  /** The slot that holds the term, else the free one that it belongs in, else -1. */
  #slotOf(source: Uint8Array, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at], 0x01000193);
    hash ^= hash >>> 15;

    const entries = this.#entries.bytes;
    const length = end - start;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (SLOTS - 1);
      const entry = this.#slots[slot] - 1;
      if (entry < 0) return slot;
      if (entries[entry] !== length) continue;
      let same = 0;
      while (same < length && entries[entry + 2 + same] === source[start + same]) same++;
      if (same === length) return slot;
    }
    return -1;
  }

  #clear(): void {
    this.#slots.fill(0);
    this.#entries.clear();
    this.#count = 0;
  }
}
