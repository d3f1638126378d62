import { ByteWriter, type FramedWriter } from "@limn/codec";
import { align, checkedOffset } from "../store/align.ts";

export const IDS_PER_MARK = 8;
export const TABLE_ENTRY_LENGTH = 8;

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
