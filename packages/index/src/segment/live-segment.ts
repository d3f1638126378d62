import { type ByteReader, ByteWriter } from "@limn/codec";
import type { Segment } from "./segment.ts";

/** A segment as one state of the index sees it. */
export interface LiveSegment {
  readonly segment: Segment;
  /** Undefined if no document is deleted. */
  readonly deletions: Deletions | undefined;
}

export function isLive({ deletions }: LiveSegment, doc: number): boolean {
  return deletions === undefined || !deletions.has(doc);
}

export function deletedCount({ deletions }: LiveSegment): number {
  return deletions?.count ?? 0;
}

export function liveCount(entry: LiveSegment): number {
  return entry.segment.docCount - deletedCount(entry);
}

/** The live document with this id, or -1. */
export function findLive(entry: LiveSegment, id: string): number {
  const doc = entry.segment.ids.findLast(id);
  return doc >= 0 && isLive(entry, doc) ? doc : -1;
}

/** The live documents of `entry` whose ids are those of live ones in `other`. */
export function sharingIds(entry: LiveSegment, other: LiveSegment): number[] {
  const docs: number[] = [];
  const [isOwnLive, isOtherLive] = [entry, other].map((side) => (doc: number) => isLive(side, doc));
  entry.segment.ids.join(other.segment.ids, isOwnLive, isOtherLive, (doc) => docs.push(doc));
  return docs;
}

/** Changes `entry`'s deletions in place unless they are frozen. */
export function withDeleted(entry: LiveSegment, docs: readonly number[]): LiveSegment {
  if (docs.length === 0) return entry;
  const { segment, deletions: held } = entry;
  const deletions = held?.isFrozen ? held.copy() : (held ?? new Deletions(segment.docCount));
  for (const doc of docs) deletions.add(doc);
  return { segment, deletions };
}

/** A copy of the list that later deletions leave as it is. */
export function frozen(entries: readonly LiveSegment[]): readonly LiveSegment[] {
  for (const { deletions } of entries) if (deletions) deletions.isFrozen = true;
  return [...entries];
}

/** The deleted documents of one segment. */
export class Deletions {
  count = 0;
  /** Set once a commit or a merge holds it: from then on it is copied before any change. */
  isFrozen = false;
  /** A bit for each document. Only `add` may change it. */
  readonly words: Int32Array;

  constructor(docCount: number) {
    this.words = new Int32Array(Math.ceil(docCount / 32));
  }

  /** Whether none of the documents from `first` to `last` is deleted. A deleted neighbour may make it say no. */
  sparesAll(first: number, last: number): boolean {
    for (let index = first >>> 5; index <= last >>> 5; index++) if (this.words[index] !== 0) return false;
    return true;
  }

  /** The stored form is a vint for each deleted document: its distance from the one before, or from 0. */
  static decode(input: ByteReader, docCount: number): Deletions {
    const deletions = new Deletions(docCount);
    for (let doc = 0; input.remaining > 0; ) {
      doc += input.vint();
      deletions.add(doc);
    }
    return deletions;
  }

  encode(): Uint8Array {
    const out = new ByteWriter();
    let previous = 0;
    this.forEach((doc) => {
      out.vint(doc - previous);
      previous = doc;
    });
    return out.written();
  }

  has(doc: number): boolean {
    return (this.words[doc >>> 5] & (1 << doc)) !== 0;
  }

  add(doc: number): void {
    if (this.has(doc)) return;
    this.words[doc >>> 5] |= 1 << doc;
    this.count++;
  }

  /** In rising order. */
  forEach(visit: (doc: number) => void): void {
    for (let index = 0; index < this.words.length; index++) {
      for (let word = this.words[index]; word !== 0; word &= word - 1)
        visit(index * 32 + 31 - Math.clz32(word & -word));
    }
  }

  copy(): Deletions {
    const copy = new Deletions(this.words.length * 32);
    copy.words.set(this.words);
    copy.count = this.count;
    return copy;
  }
}
