import type { ByteWriter } from "./byte-writer.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Up to this length, a loop over ASCII beats a call into the runtime. */
const SHORT_TEXT = 24;

/** Appends `text` as UTF-8. A lone surrogate becomes U+FFFD. */
export function writeUtf8(out: ByteWriter, text: string): void {
  out.reserve(text.length * 3);
  const bytes = out.bytes;
  if (text.length <= SHORT_TEXT) {
    let index = 0;
    for (; index < text.length && text.charCodeAt(index) < 0x80; index++) {
      bytes[out.length + index] = text.charCodeAt(index);
    }
    if (index === text.length) {
      out.length += index;
      return;
    }
  }
  out.length += encoder.encodeInto(text, bytes.subarray(out.length)).written;
}

export function readUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT / 2) {
    let text = "";
    let at = start;
    for (; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

/** Orders two byte ranges as terms are ordered. */
export function compareBytes(
  left: Uint8Array,
  leftStart: number,
  leftEnd: number,
  right: Uint8Array,
  rightStart: number,
  rightEnd: number,
): number {
  const shorter = Math.min(leftEnd - leftStart, rightEnd - rightStart);
  for (let index = 0; index < shorter; index++) {
    const difference = left[leftStart + index] - right[rightStart + index];
    if (difference !== 0) return difference;
  }
  return leftEnd - leftStart - (rightEnd - rightStart);
}

/** Orders strings by their UTF-8 bytes. That differs from `<` in putting surrogate pairs after U+FFFF. */
export function compareTerms(left: string, right: string): number {
  const shorter = Math.min(left.length, right.length);
  for (let index = 0; index < shorter; index++) {
    const leftUnit = left.charCodeAt(index);
    const rightUnit = right.charCodeAt(index);
    if (leftUnit !== rightUnit) return rankOfUnit(leftUnit) - rankOfUnit(rightUnit);
  }
  return left.length - right.length;
}

function rankOfUnit(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}
