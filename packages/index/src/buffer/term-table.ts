import { ByteWriter, compareBytes, readUtf8 } from "@limn/codec";
import { withRoom } from "../arrays.ts";

// A slot is four words: the term's first eight bytes, its length plus 1 (0 in an empty slot), and its id.
// So most lookups compare a word or three in one cache line, and never touch the arena.
const SLOT_WORDS = 4;
const LOW = 0;
const HIGH = 1;
const LENGTH = 2;
const ID = 3;
const INLINE_BYTES = 8;
const FIRST_SLOTS = 16;
const FIRST_BYTES = 512;
/** The most memory that a term can take: three hash slots and two bounds, just after both arrays have grown. */
const MOST_BYTES_PER_TERM = 4 * (3 * SLOT_WORDS + 2);

/** Drawn at random, so that no text can be made to collide on purpose. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The first `count` bytes, up to four, of a little-endian word. */
function leading(word: number, count: number): number {
  return count >= 4 ? word : count <= 0 ? 0 : word & ((1 << (count * 8)) - 1);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Numbers the distinct terms of a field from 0, in the order of their first appearance. */
export class TermTable {
  count = 0;
  /** Term i lies between `bounds[i]` and `bounds[i + 1]`. */
  readonly arena: ByteWriter = new ByteWriter(64);
  bounds: Int32Array = new Int32Array(FIRST_SLOTS);
  #slots = new Int32Array(FIRST_SLOTS * SLOT_WORDS);

  /** No more than a new table could take for these terms, so that room left by earlier ones never fills a buffer. */
  get byteLength(): number {
    return Math.min(this.capacity, FIRST_BYTES + this.count * MOST_BYTES_PER_TERM + 2 * this.arena.length);
  }

  /** In bytes. */
  get capacity(): number {
    return this.#slots.byteLength + this.bounds.byteLength + this.arena.bytes.length;
  }

  clear(): void {
    this.count = 0;
    this.arena.clear();
    this.#slots.fill(0);
  }

  text(id: number): string {
    return readUtf8(this.arena.bytes, this.bounds[id], this.bounds[id + 1]);
  }

  /** `source` must have room for 8 bytes past its length. */
  intern(source: ByteWriter, start: number, end: number): number {
    const at = this.#slotOf(source, start, end);
    const slots = this.#slots;
    if (slots[at + LENGTH] !== 0) return slots[at + ID];
    const id = this.count++;
    this.arena.append(source.bytes, start, end);
    this.bounds = withRoom(this.bounds, id + 2);
    this.bounds[id + 1] = this.arena.length;
    this.#fill(at, source, start, end, id);
    if (this.count * SLOT_WORDS * 1.5 > slots.length) this.#grow();
    return id;
  }

  /** The slot that holds the term, or the empty one where it belongs. */
  #slotOf({ view, bytes }: ByteWriter, start: number, end: number): number {
    const length = end - start;
    const low = leading(view.getInt32(start, true), length);
    const high = leading(view.getInt32(start + 4, true), length - 4);
    let hash = mix(mix(SEED, low), high);
    for (let at = start + INLINE_BYTES; at < end; at += 4) hash = mix(hash, leading(view.getInt32(at, true), end - at));

    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let at = (hash << 2) & mask; ; at = (at + SLOT_WORDS) & mask) {
      const held = slots[at + LENGTH];
      if (held === 0) return at;
      if (held !== length + 1 || slots[at + LOW] !== low || slots[at + HIGH] !== high) continue;
      if (length <= INLINE_BYTES) return at;
      const other = this.bounds[slots[at + ID]];
      const { bytes: arena } = this.arena;
      if (compareBytes(bytes, start + INLINE_BYTES, end, arena, other + INLINE_BYTES, other + length) === 0) return at;
    }
  }

  #fill(at: number, { view }: ByteWriter, start: number, end: number, id: number): void {
    const slots = this.#slots;
    slots[at + LOW] = leading(view.getInt32(start, true), end - start);
    slots[at + HIGH] = leading(view.getInt32(start + 4, true), end - start - 4);
    slots[at + LENGTH] = end - start + 1;
    slots[at + ID] = id;
  }

  #grow(): void {
    const { arena, bounds } = this;
    arena.reserve(INLINE_BYTES);
    this.#slots = new Int32Array(this.#slots.length * 2);
    for (let id = 0; id < this.count; id++) {
      this.#fill(this.#slotOf(arena, bounds[id], bounds[id + 1]), arena, bounds[id], bounds[id + 1], id);
    }
  }
}

/** Below this, clearing the counts of a radix pass costs more than an insertion sort. */
const FEW_TERMS = 24;
/** The radix sort has a bucket for terms that have no more bytes, and then one for each value of a byte. */
const BUCKETS = 257;

const ends = new Int32Array(BUCKETS);

/** The ids of the terms in the order of their bytes, by a radix sort from the first byte on. */
export function sortTerms(table: TermTable): Int32Array {
  const { count, bounds } = table;
  const { bytes } = table.arena;
  const order = new Int32Array(count);
  for (let id = 0; id < count; id++) order[id] = id;
  const unsorted = new Int32Array(count);
  const buckets = new Uint16Array(count);
  // Ranges whose terms agree up to a depth. Recursion could go as deep as the longest term.
  const ranges = [0, count, 0];
  while (ranges.length > 0) {
    const depth = ranges.pop() as number;
    const end = ranges.pop() as number;
    const start = ranges.pop() as number;
    if (end - start < FEW_TERMS) {
      insertionSort(table, order, start, end, depth);
      continue;
    }
    ends.fill(0);
    for (let index = start; index < end; index++) {
      const id = order[index];
      unsorted[index] = id;
      buckets[index] = bounds[id] + depth < bounds[id + 1] ? bytes[bounds[id] + depth] + 1 : 0;
      ends[buckets[index]]++;
    }
    for (let bucket = 0, next = start; bucket < BUCKETS; bucket++) {
      if (ends[bucket] > 1) ranges.push(next, next + ends[bucket], depth + 1);
      next += ends[bucket];
      ends[bucket] = next;
    }
    for (let index = start; index < end; index++) order[--ends[buckets[index]]] = unsorted[index];
  }
  return order;
}

function insertionSort(
  { arena, bounds }: TermTable,
  order: Int32Array,
  start: number,
  end: number,
  depth: number,
): void {
  const { bytes } = arena;
  for (let next = start + 1; next < end; next++) {
    const id = order[next];
    let at = next;
    for (; at > start; at--) {
      const other = order[at - 1];
      if (compareBytes(bytes, bounds[other] + depth, bounds[other + 1], bytes, bounds[id] + depth, bounds[id + 1]) < 0)
        break;
      order[at] = other;
    }
    order[at] = id;
  }
}
