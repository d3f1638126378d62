import { lazy } from "@limn/base";
import { ByteWriter, writeUtf8 } from "@limn/codec";
import { TermCache } from "../term-cache.ts";
import { fold, foldsWithPrevious, lowercase } from "./fold.ts";

const UNKNOWN = 0;
const NEEDS_WHOLE_TERM = -1;

/** A change to single characters, such as lowercasing, that a tokenizer applies while it writes a term's bytes. */
export class CharMap {
  readonly apply: (text: string) => string;
  /** Whether it lowers A to Z. No map changes ASCII in any other way. */
  readonly lowers: boolean;
  readonly #needsContext: (char: string) => boolean;
  /** By UTF-16 unit, filled on demand: up to three bytes of UTF-8, lowest first, under their count. */
  readonly #encoded = lazy(() => new Int32Array(0x10000));
  /** For terms that cannot be mapped a unit at a time: emoji, and the words of scripts that are rich in marks. */
  readonly #wholeTerms = lazy(() => ({ cache: new TermCache(this.apply), key: new ByteWriter() }));

  constructor(apply: (text: string) => string, lowers: boolean, needsContext: (char: string) => boolean = () => false) {
    this.apply = apply;
    this.lowers = lowers;
    this.#needsContext = needsContext;
  }

  /** Appends `apply(text.slice(start, end))` as UTF-8, in most cases without making either string. */
  write(out: ByteWriter, text: string, start: number, end: number): void {
    out.reserve((end - start) * 3);
    const bytes = out.bytes;
    const toLower = this.lowers ? 0x20 : 0;
    let length = out.length;
    for (let index = start; index < end; index++) {
      const unit = text.charCodeAt(index);
      if (unit < 0x80) {
        bytes[length++] = unit >= 0x41 && unit <= 0x5a ? unit | toLower : unit;
        continue;
      }
      const table = this.#encoded();
      if (table[unit] === UNKNOWN) table[unit] = this.#encode(String.fromCharCode(unit));
      const encoded = table[unit];
      if (encoded === NEEDS_WHOLE_TERM) {
        this.#writeWhole(out, text.slice(start, end));
        return;
      }
      bytes[length] = encoded;
      bytes[length + 1] = encoded >> 8;
      bytes[length + 2] = encoded >> 16;
      length += encoded >> 24;
    }
    out.length = length;
  }

  #writeWhole(out: ByteWriter, term: string): void {
    const { cache, key } = this.#wholeTerms();
    key.clear();
    writeUtf8(key, term);
    cache.write(out, key.bytes, 0, key.length);
  }

  #encode(char: string): number {
    if (!char.isWellFormed() || this.#needsContext(char)) return NEEDS_WHOLE_TERM;
    const bytes = Buffer.from(this.apply(char));
    if (bytes.length === 0 || bytes.length > 3) return NEEDS_WHOLE_TERM;
    return bytes.readUIntLE(0, bytes.length) | (bytes.length << 24);
  }
}

export const UNCHANGED: CharMap = new CharMap((text) => text, false);
export const LOWERCASE: CharMap = new CharMap(lowercase, true);
export const FOLDING: CharMap = new CharMap(fold, true, foldsWithPrevious);
