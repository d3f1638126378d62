import { lazy } from "@limn/base";
import type { TokenBuffer } from "../token-buffer.ts";
import type { CharMap } from "../unicode/char-map.ts";
import { nextCodePoint } from "../unicode/fold.ts";
import type { Tokenizer } from "./tokenizer.ts";
import { addSlice } from "./tokenizer.ts";
import { MAX_WORD_LENGTH, WordScanner } from "./word-scanner.ts";

// What an ASCII character is to the fast path. A letter or digit has its term byte instead, which is above these.
const SEPARATOR = 0;
/** Joins two letters or two digits. */
const MID = 1;
/** Starts an emoji if a keycap follows. */
const KEYCAP_BASE = 2;
/** For the scanner to judge: the underscore, and all that is not ASCII. */
const COMPLEX = 3;

function asciiKinds(lower: boolean): Uint8Array {
  const kinds = new Uint8Array(0x80);
  for (let unit = 0x30; unit <= 0x39; unit++) kinds[unit] = unit;
  for (let unit = 0x61; unit <= 0x7a; unit++) {
    kinds[unit] = unit;
    kinds[unit - 0x20] = lower ? unit : unit - 0x20;
  }
  for (const char of ".,:;'") kinds[char.charCodeAt(0)] = MID;
  for (const char of "#*") kinds[char.charCodeAt(0)] = KEYCAP_BASE;
  kinds["_".charCodeAt(0)] = COMPLEX;
  return kinds;
}

const loweredKinds = lazy(() => asciiKinds(true));
const casedKinds = lazy(() => asciiKinds(false));
const sharedScanner = lazy(() => new WordScanner());

function kindAt(kinds: Uint8Array, text: string, index: number): number {
  if (index >= text.length) return SEPARATOR;
  const unit = text.charCodeAt(index);
  return unit < 0x80 ? kinds[unit] : COMPLEX;
}

/** Copies plain ASCII words as it finds their ends, and hands every other start of a token to the scanner. */
function tokenize(text: string, chars: CharMap, out: TokenBuffer): void {
  const kinds = chars.lowers ? loweredKinds() : casedKinds();
  const scanner = sharedScanner();
  const terms = out.terms;
  scanner.reset();
  terms.reserve(text.length);
  let position = 0;
  let index = 0;
  while (index < text.length) {
    let kind = kindAt(kinds, text, index);
    if (kind <= MID || (kind === KEYCAP_BASE && kindAt(kinds, text, index + 1) !== COMPLEX)) {
      index++;
      continue;
    }
    const start = index;
    if (kind > COMPLEX) {
      const bytes = terms.bytes;
      const limit = start + MAX_WORD_LENGTH;
      let length = terms.length;
      do {
        bytes[length++] = kind;
        kind = kindAt(kinds, text, ++index);
      } while (kind > COMPLEX && index < limit);
      if (kind !== COMPLEX && (kind !== MID || kindAt(kinds, text, index + 1) < COMPLEX)) {
        terms.length = length;
        out.close(position++, start, index);
        if (kind === SEPARATOR) index++;
        continue;
      }
    }
    index = scanner.scan(text, start);
    if (index === start) {
      index = nextCodePoint(text, start);
    } else {
      addSlice(out, chars, text, position++, start, index);
      terms.reserve(text.length - index);
    }
  }
}

/** Words by UAX #29, emoji, single Han and Hiragana characters, and whole runs of Thai and like scripts. */
export const standardTokenizer: Tokenizer = { tokenize, keepsPlainWords: true };
