import { ByteReader, ByteWriter, type FramedWriter, readUtf8 } from "@limn/codec";
import { firstIndex } from "../arrays.ts";
import type { CachedFile } from "../store/cached-file.ts";
import { align, checkedOffset } from "../store/file-sink.ts";

const IDS_PER_MARK = 8;
const TABLE_ENTRY_LENGTH = 8;
const HASH_LIMIT = 2 ** 30;

export interface IdsInfo {
  readonly textsOffset: number;
  readonly marksOffset: number;
  readonly tableOffset: number;
}

/** FNV-1a over the UTF-16 units, then mixed so that similar ids spread evenly. In [0, 2^30). Part of the format. */
export function hashId(id: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 2;
}

/** Call `addText` for each document, then `finishTexts`, then `addEntry` for each in order of hash. */
export class IdsWriter {
  readonly #file: FramedWriter;
  readonly #textsOffset: number;
  readonly #marks = new ByteWriter(64);
  #count = 0;

  constructor(file: FramedWriter) {
    this.#file = file;
    this.#textsOffset = file.offset;
  }

  addText(bytes: Uint8Array, start: number, end: number): void {
    if (this.#count++ % IDS_PER_MARK === 0) this.#mark();
    this.#file.out.vint(end - start);
    this.#file.out.append(bytes, start, end);
    this.#file.drain();
  }

  finishTexts(): IdsInfo {
    this.#mark();
    const marksOffset = align(this.#file);
    this.#file.out.append(this.#marks.written());
    return { textsOffset: this.#textsOffset, marksOffset, tableOffset: align(this.#file) };
  }

  addEntry(hash: number, doc: number): void {
    this.#file.out.int32(hash);
    this.#file.out.int32(doc);
    this.#file.drain();
  }

  #mark(): void {
    this.#marks.int32(checkedOffset(this.#file.offset - this.#textsOffset, "ids"));
  }
}

type Liveness = (doc: number) => boolean;

const input = new ByteReader();

/** The ids of one segment's documents, deleted ones included: an id can be there more than once. */
export class Ids {
  readonly count: number;
  readonly #file: CachedFile;
  readonly #info: IdsInfo;

  constructor(file: CachedFile, info: IdsInfo, count: number) {
    this.#file = file;
    this.#info = info;
    this.count = count;
  }

  idOf(doc: number): string {
    const text = this.textOf(doc);
    return readUtf8(text.bytes, text.position, text.end);
  }

  /** A shared reader whose remaining bytes are the id. */
  textOf(doc: number): ByteReader {
    const mark = this.#info.marksOffset + Math.floor(doc / IDS_PER_MARK) * 4;
    const start = this.#file.int32(mark);
    input.peek(this.#file, this.#info.textsOffset + start, this.#file.int32(mark + 4) - start);
    for (let before = doc % IDS_PER_MARK; before > 0; before--) input.skip(input.vint());
    const length = input.vint();
    input.end = input.position + length;
    return input;
  }

  hashAt(entry: number): number {
    return this.#file.int32(this.#info.tableOffset + entry * TABLE_ENTRY_LENGTH);
  }

  docAt(entry: number): number {
    return this.#file.int32(this.#info.tableOffset + entry * TABLE_ENTRY_LENGTH + 4);
  }

  /** The last document with this id, or -1. It has replaced any other, so no other can be live. */
  findLast(id: string): number {
    const hash = hashId(id);
    // Hashes are spread evenly, so the entry is nearly always within a square root of its expected place.
    const near = Math.max(0, Math.floor((hash / HASH_LIMIT) * this.count - Math.sqrt(this.count)));
    const from = this.hashAt(near) < hash ? near : 0;
    for (let entry = this.#seek(hash + 1, from) - 1; entry >= 0 && this.hashAt(entry) === hash; entry--) {
      const doc = this.docAt(entry);
      if (this.idOf(doc) === id) return doc;
    }
    return -1;
  }

  /**
   * Calls back with each pair of a live document here and one in `other` that share an id. The deleted are passed over
   * first, since an id that was put a thousand times on both sides would make a million pairs.
   */
  join(other: Ids, isLive: Liveness, isOtherLive: Liveness, visit: (doc: number, otherDoc: number) => void): void {
    if (other.count < this.count) {
      other.join(this, isOtherLive, isLive, (otherDoc, doc) => visit(doc, otherDoc));
      return;
    }
    for (let entry = 0, from = 0; entry < this.count && from < other.count; entry++) {
      const hash = this.hashAt(entry);
      from = other.#seek(hash, from);
      for (let match = from; match < other.count && other.hashAt(match) === hash; match++) {
        const [doc, otherDoc] = [this.docAt(entry), other.docAt(match)];
        if (!isLive(doc)) break;
        if (isOtherLive(otherDoc) && this.idOf(doc) === other.idOf(otherDoc)) visit(doc, otherDoc);
      }
    }
  }

  /** The first entry from `from` on with at least this hash. The next few are tried first, which suits a join. */
  #seek(hash: number, from: number): number {
    let low = from;
    for (const near = Math.min(from + 8, this.count); low < near; low++) if (this.hashAt(low) >= hash) return low;
    let stride = 8;
    for (; low + stride < this.count && this.hashAt(low + stride) < hash; stride *= 8) low += stride;
    return firstIndex(low, Math.min(low + stride, this.count), (entry) => this.hashAt(entry) >= hash);
  }
}
