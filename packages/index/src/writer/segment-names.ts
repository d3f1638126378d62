import { parseFileName, segmentName } from "../segment/segment-info.ts";
import type { SegmentTarget } from "../segment/segment-writer.ts";
import type { Directory } from "../store/directory.ts";
import { attempt, systemCode } from "../store/io-errors.ts";

/** Hands out names that no file has had, and removes the files that are no longer needed. */
export class SegmentNames {
  readonly tag: string;
  /** The next number, shared with the threads of an import. */
  readonly counter: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  /** Files that no list of the writer holds. The catalog may still name them. */
  readonly garbage: Set<string> = new Set();
  readonly #directory: Directory;

  constructor(directory: Directory, tag: string, next: number) {
    this.#directory = directory;
    this.tag = tag;
    this.counter[0] = next;
  }

  get next(): number {
    return Atomics.load(this.counter, 0);
  }

  target(isInline: boolean): SegmentTarget {
    return { name: takeName(this.tag, this.counter), directory: isInline ? undefined : this.#directory };
  }

  /** Marks this index's files outside `needed` as garbage. No segment may be in the writing. */
  findOrphans(needed: readonly number[]): void {
    for (const file of attempt("list the index folder", () => this.#directory.list())) {
      const parsed = parseFileName(file);
      if (parsed?.tag !== this.tag || needed.includes(parsed.number)) continue;
      this.garbage.add(file);
      this.counter[0] = Math.max(this.next, parsed.number + 1);
    }
  }

  /** A file that will not go, as on Windows while a reader has it open, is tried again next time. */
  removeGarbage(isNamed: (segment: number) => boolean): void {
    for (const file of this.garbage) {
      if (isNamed(parseFileName(file)?.number ?? -1)) continue;
      try {
        this.#directory.remove(file);
      } catch (error) {
        if (systemCode(error) !== "ENOENT") continue;
      }
      this.garbage.delete(file);
    }
  }
}

export function takeName(tag: string, counter: Int32Array): string {
  return segmentName(tag, Atomics.add(counter, 0, 1));
}
