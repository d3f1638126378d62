import { writeUtf8 } from "@limn/codec";
import type { PayloadEncoding } from "../spec/types.ts";
import type { Pass } from "./filter.ts";
import { termPass } from "./filter.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Numbers take four bytes, big-endian, as in Lucene. Undefined if `text` is not of the encoding's kind. */
function encode(text: string, encoding: PayloadEncoding): Uint8Array | undefined {
  if (encoding === "utf8") return new Uint8Array(Buffer.from(text));
  if (!DECIMAL.test(text)) return undefined;
  const value = Number(text);
  const view = new DataView(new ArrayBuffer(4));
  if (encoding === "float") view.setFloat32(0, value);
  else if (value === (value | 0)) view.setInt32(0, value);
  else return undefined;
  return new Uint8Array(view.buffer);
}

/** "fox|noun" gives "fox" with the payload "noun". A token whose payload cannot be read stays whole. */
export function delimitedPayloadPass(delimiter: string, encoding: PayloadEncoding): Pass {
  function split(token: string): { term: string; payload?: Uint8Array } {
    const cut = token.indexOf(delimiter);
    const payload = cut > 0 ? encode(token.slice(cut + delimiter.length), encoding) : undefined;
    if (!payload) return { term: token };
    return { term: token.slice(0, cut), payload: payload.length > 0 ? payload : undefined };
  }

  return {
    filter(input, out, text): void {
      for (let index = 0; index < input.count; index++) {
        const token = input.token(index);
        const { term, payload = token.payload } = split(token.term);
        // The offsets cover the word alone, so that a highlight does not mark its payload.
        const cut = term === token.term ? -1 : text.slice(token.start, token.end).indexOf(delimiter);
        writeUtf8(out.terms, term);
        out.closeIfValid(token.position, token.start, cut > 0 ? token.start + cut : token.end, payload);
      }
    },
    filterQuery: termPass([(token): string => split(token).term]).filterQuery,
  };
}
