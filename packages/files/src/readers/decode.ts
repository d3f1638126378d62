import { isAscii, isUtf8 } from "node:buffer";
import { LimnError } from "@limn/base";
import {
  isBinary,
  markedEncoding,
  SHIFTING_JAPANESE,
  shiftsToJapanese,
  strayBytes,
  UTF8,
  unmarkedUtf16,
  WESTERN,
  wholeCharacters,
} from "./encodings.ts";
import { type Bytes, CHUNK_BYTES, countLineEnds, peek } from "./streams.ts";
import type { Note, Text } from "./types.ts";

const SNIFFED_BYTES = 4096;
const ESCAPE = 0x1b;

export class BinaryFile extends Error {}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

async function iconv(): Promise<typeof import("iconv-lite")> {
  return (await import("iconv-lite")).default;
}

/** Undefined for an unknown name. iconv-lite lacks the encodings that shift between sets, which Node has. */
async function decoderFor(name: string): Promise<Decoder | undefined> {
  const library = await iconv();
  if (library.encodingExists(name)) return library.getDecoder(name);
  try {
    const decoder = new TextDecoder(name);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch {
    return undefined;
  }
}

export async function checkEncoding(name: string): Promise<Decoder> {
  const decoder = await decoderFor(name);
  if (decoder) return decoder;
  throw new LimnError("INVALID_ARGUMENT", `"${name}" is no encoding. Try utf-8, utf-16le, windows-1252 or shift_jis.`);
}

/**
 * The text of a file, without its byte-order mark and with `\n` for every line end. A mark decides the encoding,
 * then `encoding`, then the content. Throws `BinaryFile` before any text if it is none.
 */
export async function* decode(bytes: Bytes, encoding: string | undefined, note: Note): Text {
  const { head, all, close } = await peek(bytes, CHUNK_BYTES);
  try {
    const first = head.length === 1 ? head[0] : Buffer.concat(head);
    const start = first.subarray(0, SNIFFED_BYTES);
    const known = markedEncoding(start) ?? encoding ?? unmarkedUtf16(start);
    if (!/^(utf-?(16|32)|ucs)/i.test(known ?? "") && isBinary(start)) throw new BinaryFile();
    const isUtf8Known = known !== undefined && /^utf-?8$/i.test(known);
    if (known === undefined || isUtf8Known) yield* plainLineEnds(decodeLikelyUtf8(all, start, isUtf8Known, note));
    else yield* plainLineEnds(decodeWith(await checkEncoding(known), all));
  } finally {
    await close();
  }
}

async function* decodeWith(decoder: Decoder, bytes: Bytes): Text {
  for await (const chunk of bytes) yield decoder.write(chunk);
  yield decoder.end() ?? "";
}

/** Chunks that end between UTF-8 characters and escapes, but for the last, which is whatever is left. */
async function* wholeChunks(bytes: Bytes): Bytes {
  let chunk: Buffer = Buffer.alloc(0);
  for await (const next of bytes) {
    const shift = chunk.indexOf(ESCAPE, -2);
    const length = shift < 0 ? wholeCharacters(chunk) : shift;
    yield chunk.subarray(0, length);
    chunk = length < chunk.length ? Buffer.concat([chunk.subarray(length), next]) : next;
  }
  yield chunk;
}

/** ASCII fits every code page, so the choice waits for the first other byte, however far into the file that is. */
async function* decodeLikelyUtf8(bytes: Bytes, head: Buffer, isCertain: boolean, note: Note): Text {
  let encoding = isCertain ? UTF8 : undefined;
  let legacy: Decoder | undefined;
  let hasStrays = false;
  let line = 1;
  for await (const chunk of wholeChunks(bytes)) {
    let text: string;
    if (!encoding && shiftsToJapanese(chunk)) {
      encoding = SHIFTING_JAPANESE;
      legacy = await checkEncoding(encoding);
    }
    if (legacy) text = legacy.write(chunk);
    else if (isAscii(chunk)) text = chunk.toString("latin1");
    else if (isUtf8(chunk)) {
      encoding = UTF8;
      text = chunk.toString();
    } else {
      const { strays, characters } = strayBytes(chunk);
      const place = { line: line + countLineEnds(chunk.toString("latin1", 0, strays[0])) };
      const library = await iconv();
      // Code pages of two bytes form a UTF-8 character by chance, but far less often than they fail to.
      if (encoding === UTF8 || characters >= strays.length) {
        encoding = UTF8;
        if (!hasStrays) note(`a byte that is not UTF-8 was read as ${WESTERN}, as were any later ones.`, place);
        hasStrays = true;
        text = mendStrays(chunk, strays, library.getDecoder(WESTERN));
      } else {
        encoding = (await import("./code-pages.ts")).chooseCodePage(head, chunk, place, note);
        legacy = await checkEncoding(encoding);
        text = legacy.write(chunk);
      }
    }
    if (!legacy && !hasStrays) line += countLineEnds(text);
    yield text;
  }
  yield legacy?.end() ?? "";
}

function mendStrays(bytes: Buffer, strays: readonly number[], decoder: Decoder): string {
  let text = "";
  let copied = 0;
  for (const at of strays) {
    text += bytes.toString("utf8", copied, at) + decoder.write(bytes.subarray(at, at + 1));
    copied = at + 1;
  }
  return text + bytes.toString("utf8", copied);
}

/** Also drops the byte-order mark, and ends no piece inside a surrogate pair. */
async function* plainLineEnds(text: Text): Text {
  let held = "";
  let isFirst = true;
  for await (const next of text) {
    let piece = held + next;
    if (piece === "") continue;
    if (isFirst && piece[0] === "\ufeff") piece = piece.slice(1);
    isFirst = false;
    const last = piece.charCodeAt(piece.length - 1);
    held = last === 0x0d || (last >= 0xd800 && last < 0xdc00) ? piece.slice(-1) : "";
    if (held) piece = piece.slice(0, -1);
    yield piece.includes("\r") ? piece.replace(/\r\n?/g, "\n") : piece;
  }
  if (held) yield held === "\r" ? "\n" : held;
}
