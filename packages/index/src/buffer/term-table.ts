import { ByteWriter, compareBytes } from "@limn/codec";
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
/** Three slots and two bounds, just after both have grown. */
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
