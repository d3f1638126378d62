// How a document's values become MessagePack. Objects are maps with string keys; a map with a number for its one
// key stands for what MessagePack cannot hold as it is:
//   0  a string with a lone surrogate, as UTF-16
//   1  a long string, kept in pieces of its own: [first piece, length]
//   2  pre-tokenized text: [text, tokens]
//   3  a bigint, in decimal
//   4  the value of a field that lies inside another value of the record, where the field's name leads: nil
import { createRequire } from "node:module";
import { describeValue, LIMITS, LimnError, lazy, lazyDependency } from "@limn/base";
import type { PreTokenized } from "../schema/field-values.ts";

export const UTF16 = 0;
export const LONG_TEXT = 1;
export const TOKENIZED = 2;
export const BIG_INTEGER = 3;
export const NESTED = 4;

/** UTF-16 units in a piece. A snippet of a long text then costs one small read. */
export const PIECE_LENGTH = 16_384;

const msgpackr = lazyDependency("msgpackr", (): typeof import("msgpackr") =>
  createRequire(import.meta.url)("msgpackr"),
);
const packer = lazy(() => new (msgpackr().Packr)({ useRecords: false, mapsAsObjects: false, copyBuffers: true }));

const BYTE_ORDER_MARK = Buffer.from("\ufeff");
/** Without its native addon, msgpackr gives a string of more bytes than this to a decoder that drops a leading U+FEFF. */
const LONGEST_SAFE_STRING = 64;

export const pack = (value: unknown): Uint8Array => packer().pack(value);

export function unpack(bytes: Uint8Array): unknown {
  if (msgpackr().isNativeAccelerationEnabled || Buffer.prototype.indexOf.call(bytes, BYTE_ORDER_MARK) < 0) {
    return packer().unpack(bytes);
  }
  // The decoder gets its bytes from `subarray`, so that is where to give it a second mark to drop.
  const subarray = (start: number, end: number): Uint8Array => {
    const part = bytes.subarray(start, end);
    const isAtRisk = part.length > LONGEST_SAFE_STRING && BYTE_ORDER_MARK.equals(part.subarray(0, 3));
    return isAtRisk ? Buffer.concat([BYTE_ORDER_MARK, part]) : part;
  };
  return packer().unpack(Object.assign(bytes.subarray(), { subarray }));
}

export function tagged(tag: number, content: unknown): Map<number, unknown> {
  return new Map([[tag, content]]);
}

export function packableText(text: string): unknown {
  return text.isWellFormed() ? text : tagged(UTF16, Buffer.from(text, "utf16le"));
}

export function unpackedText(value: unknown): string {
  if (typeof value === "string") return value;
  // MessagePack gives a Buffer back only if it read from one.
  const { buffer, byteOffset, length } = (value as Map<number, Uint8Array>).get(UTF16) as Uint8Array;
  return Buffer.from(buffer, byteOffset, length).toString("utf16le");
}

/** Marks pre-tokenized text in a text field. Anywhere else, `{ text, tokens }` is an object like any other. */
export class OwnTokens {
  readonly value: PreTokenized;

  constructor(value: PreTokenized) {
    this.value = value;
  }
}

/** A copy of a value as it will be stored, so that what is indexed from within it is what a reader finds there. */
export function asStored(value: unknown, depth: number): unknown {
  if (typeof value !== "object" || value === null || value instanceof Date || value instanceof Uint8Array) return value;
  const data = plainData(value, depth);
  if (data !== value) return asStored(data, depth + 1);
  if (Array.isArray(value)) return Array.from(value, (item) => asStored(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asStored(item, depth + 1)]));
}

/** An array or plain object as it is, or else the result of `toJSON`. */
function plainData(value: object, depth: number): unknown {
  if (depth >= LIMITS.documentDepth) {
    throw new LimnError("LIMIT_EXCEEDED", `It is nested over ${LIMITS.documentDepth} deep, or contains itself.`);
  }
  if (Array.isArray(value)) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === "function") return toJSON.call(value);
  if (Object.prototype.toString.call(value) === "[object Object]") return value;
  throw new LimnError("INVALID_DOCUMENT", `Limn cannot store ${describeValue(value)}. Use plain data.`);
}

/** Turns one document's values into what is packed, setting their long strings aside. */
export class ValueEncoder {
  readonly pieces: string[] = [];
  /** A lower bound of the stored size, which stops a huge document before it is copied. */
  #size = 0;
  #pieceBytes = 0;

  encode(value: unknown, depth: number): unknown {
    this.#count(1);
    if (typeof value === "string") return this.#text(value);
    if (typeof value === "number" || typeof value === "boolean") return value;
    if (typeof value === "bigint") return tagged(BIG_INTEGER, String(value));
    if (value === null || value === undefined) return null;
    if (value instanceof Date) return value;
    if (value instanceof Uint8Array) {
      this.#count(value.length);
      return value;
    }
    if (value instanceof OwnTokens) return this.#tokenized(value.value);
    const data = plainData(value, depth);
    if (data !== value) return this.encode(data, depth + 1);
    if (Array.isArray(value)) return Array.from(value, (item) => this.encode(item, depth + 1));
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return new Map(entries.map(([key, item]) => [this.key(key), this.encode(item, depth + 1)]));
  }

  key(name: string): unknown {
    this.#count(name.length);
    return packableText(name);
  }

  /** The count so far took a character of a short string for one byte. */
  checkPacked(record: Uint8Array): Uint8Array {
    if (record.length + this.#pieceBytes > LIMITS.documentBytes) throw documentTooLarge();
    return record;
  }

  /** The tokens are kept, so that highlighting and repair see what was indexed. */
  #tokenized({ text, tokens }: PreTokenized): unknown {
    return tagged(TOKENIZED, [this.#text(text), this.encode(tokens, 1)]);
  }

  #text(text: string): unknown {
    if (text.length <= PIECE_LENGTH) {
      this.#count(text.length);
      return packableText(text);
    }
    const bytes = Buffer.byteLength(text);
    this.#count(bytes);
    this.#pieceBytes += bytes;
    const first = this.pieces.length;
    for (let at = 0; at < text.length; at += PIECE_LENGTH) this.pieces.push(text.slice(at, at + PIECE_LENGTH));
    return tagged(LONG_TEXT, [first, text.length]);
  }

  #count(bytes: number): void {
    this.#size += bytes;
    if (this.#size > LIMITS.documentBytes) throw documentTooLarge();
  }
}

export function documentTooLarge(): LimnError {
  return new LimnError("LIMIT_EXCEEDED", `A document may have ${LIMITS.documentBytes} bytes. Split it.`);
}
