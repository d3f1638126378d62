import { isAscii, isUtf8 } from "node:buffer";

export const UTF8 = "utf-8";
export const WESTERN = "windows-1252";
export const SHIFTING_JAPANESE = "iso-2022-jp";

/** The longer marks first: that of UTF-32LE starts with that of UTF-16LE. */
const BYTE_ORDER_MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["efbbbf", UTF8],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** ISO-2022-JP is all ASCII bytes, and shows only in the escapes that shift to its Japanese characters. */
export function shiftsToJapanese(bytes: Buffer): boolean {
  return ["\x1b$B", "\x1b$@", "\x1b(I"].some((shift) => bytes.includes(shift)) && isAscii(bytes);
}

/** UTF-16 without a mark shows in the zero halves of its spaces, digits and Latin letters, all on one side. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at & 1]++;
  const [fewer, more] = zeros.toSorted((a, b) => a - b);
  if (more < Math.max(2, head.length / 20) || fewer > more / 10) return undefined;
  const bigEndian = zeros[0] > zeros[1];
  const units = Buffer.from(head.subarray(0, head.length & ~1));
  if (hasManyControls((bigEndian ? units.swap16() : units).toString("utf16le"))) return undefined;
  return bigEndian ? "utf-16be" : "utf-16le";
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the control characters that text does not use
const CONTROLS = /[\0-\x06\x0e-\x19\x1c-\x1f]/g;

/** Random bytes have 9% of them. Text may have a stray one, as exports of fixed width leave. */
function hasManyControls(text: string): boolean {
  return (text.match(CONTROLS)?.length ?? 0) > Math.max(1, text.length / 50);
}

export function isBinary(head: Buffer): boolean {
  const text = head.toString("latin1");
  if (text.startsWith("%PDF-") || hasManyControls(text)) return true;
  return head.includes(0) && !isUtf8(head.subarray(0, wholeCharacters(head)));
}

/** The length of the bytes less a UTF-8 character that is cut off at their end. */
export function wholeCharacters(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return sequenceLength(byte) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function sequenceLength(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
}

/** The offsets of the bytes that are no part of a UTF-8 character, and the number of characters beyond ASCII. */
export function strayBytes(bytes: Buffer): { strays: number[]; characters: number } {
  const strays: number[] = [];
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const length = sequenceLength(bytes[at]);
    if (bytes[at] >= 0xc2 && isUtf8(bytes.subarray(at, at + length))) {
      characters++;
      at += length - 1;
    } else strays.push(at);
  }
  return { strays, characters };
}
