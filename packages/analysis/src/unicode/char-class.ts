import { lazy } from "@limn/base";
import { CLASS_RUNS } from "./class-runs.generated.ts";

/**
 * What the standard tokenizer needs to know of a character: its UAX #29 word-break value, refined where emoji and
 * unspaced scripts need more. Run scripts/generate-unicode-tables.ts after any change.
 */
export const CharClass = {
  Other: 0,
  Letter: 1,
  Hebrew: 2,
  Digit: 3,
  Katakana: 4,
  /** The underscore and its kin. */
  Connector: 5,
  MidLetter: 6,
  MidNumber: 7,
  MidEither: 8,
  SingleQuote: 9,
  DoubleQuote: 10,
  /** Combining marks and invisible format characters. */
  Mark: 11,
  /** U+200D. */
  Joiner: 12,
  /** Han and Hiragana. */
  Ideograph: 13,
  /** Thai, Lao, Khmer, Myanmar and other scripts whose words only a dictionary can find. */
  Unspaced: 14,
  UnspacedMark: 15,
  Pictograph: 16,
  /** Both an emoji and a letter, as Ⓜ is. */
  PictographLetter: 17,
  SkinTone: 18,
  /** U+FE0E. */
  TextStyle: 19,
  /** U+FE0F. */
  EmojiStyle: 20,
  /** `#` and `*`. */
  KeycapBase: 21,
  Keycap: 22,
  /** Half of a country's flag. */
  Regional: 23,
  /** Spells the region of a flag such as Scotland's. */
  Tag: 24,
  TagEnd: 25,
} as const;

function decodeClasses(size: number): Uint8Array {
  const classes = new Uint8Array(size);
  let point = 0;
  for (let at = 0; point < size; ) {
    const charClass = CLASS_RUNS.charCodeAt(at++) - 0x41;
    let length = 0;
    for (; at < CLASS_RUNS.length; at++) {
      const unit = CLASS_RUNS.charCodeAt(at);
      if (unit >= 0x41 && unit <= 0x5a) break;
      length = length * 36 + (unit <= 0x39 ? unit - 0x30 : unit - 0x57);
    }
    // Pages that are never written cost no memory, and most code points are of class 0.
    if (charClass !== 0) classes.fill(charClass, point, point + length);
    point += length;
  }
  return classes;
}

/** The `CharClass` of each ASCII character. Text with nothing else never pays for the whole table. */
export const asciiClasses: () => Uint8Array = lazy(() => decodeClasses(0x80));

/** The `CharClass` of each code point. */
export const allClasses: () => Uint8Array = lazy(() => decodeClasses(0x110000));
