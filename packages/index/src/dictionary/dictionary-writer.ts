import { ByteWriter, type FramedWriter } from "@limn/codec";
import { align, checkedOffset } from "../store/file-sink.ts";
import { type DictionaryInfo, keyOf, LONG_COUNTS, TERMS_PER_BLOCK, type TermInfo, writeInfo } from "./layout.ts";

/** Writes the dictionaries of a segment's fields, one after another. */
export class DictionaryWriter {
  readonly #file: FramedWriter;
  readonly #terms = new ByteWriter();
  readonly #infos = new ByteWriter();
  readonly #index = new ByteWriter();
  readonly #previous = new ByteWriter();
  #termCount = 0;
  #blocksOffset: number;

  constructor(file: FramedWriter) {
    this.#file = file;
    this.#blocksOffset = file.offset;
  }

  /** Terms must rise, and each one's postings must directly follow the last one's. Returns the term's ordinal. */
  add(bytes: Uint8Array, start: number, end: number, info: TermInfo): number {
    const previous = this.#previous;
    if (this.#termCount % TERMS_PER_BLOCK === 0) {
      this.#finishBlock();
      this.#addIndexEntry(keyOf(bytes, start, end));
      this.#infos.vlong(info.postingsOffset);
      this.#infos.vlong(info.positionsOffset);
      previous.clear();
    }
    const comparable = Math.min(previous.length, end - start);
    let shared = 0;
    while (shared < comparable && previous.bytes[shared] === bytes[start + shared]) shared++;
    this.#addCounts(shared, end - start - shared);
    this.#terms.append(bytes, start + shared, end);
    previous.length = shared;
    previous.append(bytes, start + shared, end);

    writeInfo(this.#infos, info);
    return this.#termCount++;
  }

  finishField(): DictionaryInfo {
    this.#finishBlock();
    this.#addIndexEntry(0);
    const info = { termCount: this.#termCount, blocksOffset: this.#blocksOffset, indexOffset: align(this.#file) };
    this.#file.out.append(this.#index.written());
    this.#index.clear();
    this.#termCount = 0;
    this.#blocksOffset = this.#file.offset;
    return info;
  }

  #addCounts(shared: number, suffix: number): void {
    const isShort = shared < 15 && suffix < 15;
    this.#terms.byte(isShort ? (shared << 4) | suffix : LONG_COUNTS);
    if (isShort) return;
    this.#terms.vint(shared);
    this.#terms.vint(suffix);
  }

  #addIndexEntry(key: number): void {
    this.#index.int32(key);
    this.#index.int32(checkedOffset(this.#file.offset - this.#blocksOffset, "one field's terms"));
  }

  #finishBlock(): void {
    if (this.#terms.length === 0) return;
    const { out } = this.#file;
    out.vint(this.#terms.length);
    out.append(this.#terms.bytes, 0, this.#terms.length);
    out.append(this.#infos.bytes, 0, this.#infos.length);
    this.#terms.clear();
    this.#infos.clear();
    this.#file.drain();
  }
}
