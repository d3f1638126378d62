import { type ByteReader, ByteWriter } from "@limn/codec";
import { firstIndex } from "../arrays.ts";

/**
 * Each document gets a key, higher than all before it, that never changes. Stored documents are filed by key, so
 * a merge, which renumbers documents, leaves them where they are. A segment's keys are runs of consecutive ones.
 */
export class DocumentKeys {
  count = 0;
  readonly #firstDocs: number[] = [];
  readonly #firstKeys: number[] = [];
  /** Above every key here. */
  end = 0;

  static consecutive(firstKey: number, count: number): DocumentKeys {
    const keys = new DocumentKeys();
    keys.add(firstKey, count);
    return keys;
  }

  /** The stored form is, for each run, two vlongs: its distance from the end of the one before, and its length. */
  static decode(input: ByteReader): DocumentKeys {
    const keys = new DocumentKeys();
    while (input.remaining > 0) keys.add(keys.end + input.vlong(), input.vlong());
    return keys;
  }

  encode(): Uint8Array {
    const out = new ByteWriter(32);
    let previousEnd = 0;
    for (const [run, key] of this.#firstKeys.entries()) {
      out.vlong(key - previousEnd);
      out.vlong(this.#lengthOf(run));
      previousEnd = key + this.#lengthOf(run);
    }
    return out.written();
  }

  /** `key` must not be below `end`. */
  add(key: number, count: number): void {
    if (key !== this.end || this.count === 0) {
      this.#firstDocs.push(this.count);
      this.#firstKeys.push(key);
    }
    this.count += count;
    this.end = key + count;
  }

  keyOf(doc: number): number {
    const firstDocs = this.#firstDocs;
    const run = firstIndex(1, firstDocs.length, (index) => firstDocs[index] > doc) - 1;
    return this.#firstKeys[run] + doc - firstDocs[run];
  }

  /** How many documents have a key below `key`; so the first document at or after it. */
  countBelow(key: number): number {
    const firstKeys = this.#firstKeys;
    const run = firstIndex(0, firstKeys.length, (index) => firstKeys[index] > key) - 1;
    return run < 0 ? 0 : this.#firstDocs[run] + Math.min(key - firstKeys[run], this.#lengthOf(run));
  }

  #lengthOf(run: number): number {
    return (this.#firstDocs[run + 1] ?? this.count) - this.#firstDocs[run];
  }
}
