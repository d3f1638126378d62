import { lazy } from "@limn/base";
import { allClasses, asciiClasses, CharClass } from "../unicode/char-class.ts";
import { CharMap } from "../unicode/char-map.ts";
import { fold, foldsWithPrevious, isAscii, nextCodePoint } from "../unicode/fold.ts";

/** What a character is to the tokenizer. Those from `Lower` on make up words. */
export const Role = {
  Separator: 0,
  /** Belongs to the character before it. */
  Mark: 1,
  Emoji: 2,
  /** Of a script that is written without spaces. */
  Unspaced: 3,
  /** Also a letter that has no case. */
  Lower: 4,
  Upper: 5,
  Digit: 6,
  Hangul: 7,
} as const;

export const isHangul = (point: number): boolean =>
  (point >= 0xac00 && point <= 0xd7ff) || (point >= 0x1100 && point <= 0x11ff) || (point >= 0x3130 && point <= 0x318f);

function roleOf(point: number, charClass: number): number {
  const char = String.fromCodePoint(point);
  switch (charClass) {
    case CharClass.Letter:
    case CharClass.Hebrew:
    case CharClass.PictographLetter:
      // Unicode counts two apostrophes as letters.
      if (char === "ʼ" || char === "ʻ") return Role.Separator;
      if (isHangul(point)) return Role.Hangul;
      return char === char.toLowerCase() ? Role.Lower : Role.Upper;
    case CharClass.Digit:
      return Role.Digit;
    case CharClass.Ideograph:
    case CharClass.Katakana:
    case CharClass.Unspaced:
      return Role.Unspaced;
    case CharClass.Mark:
    case CharClass.Joiner:
    case CharClass.UnspacedMark:
    case CharClass.TextStyle:
    case CharClass.EmojiStyle:
      return Role.Mark;
    case CharClass.Pictograph:
    case CharClass.Regional:
      return Role.Emoji;
    default:
      return Role.Separator;
  }
}

export const asciiRoles: () => Uint8Array = lazy(() => asciiClasses().map((kind, point) => roleOf(point, kind)));

/** By code point: its role plus one, once it has been met. */
const knownRoles = lazy(() => new Uint8Array(0x110000));

/** Past the end of the text, it is a separator. */
export function roleAt(text: string, index: number): number {
  const point = text.codePointAt(index) ?? 0;
  if (point < 0x80) return asciiRoles()[point];
  const known = knownRoles();
  known[point] ||= 1 + roleOf(point, allClasses()[point]);
  return known[point] - 1;
}

/** In Thai and Lao, these vowels are written before their consonant, and those after it. Neither can stand alone. */
const LEADING_VOWELS = "เแโใไເແໂໃໄ";
const TRAILING_VOWELS = "ะาำๅະາຳ";

/** The end of the unspaced character at `start`, with all that no word can part from it. */
export function clusterEnd(text: string, start: number): number {
  let end = nextCodePoint(text, start);
  if (roleAt(text, end) === Role.Unspaced && LEADING_VOWELS.includes(text[start])) end = nextCodePoint(text, end);
  while (end < text.length && (roleAt(text, end) === Role.Mark || TRAILING_VOWELS.includes(text[end]))) {
    end = nextCodePoint(text, end);
  }
  return end;
}

/** Letters that Arabic and Persian writers use for one another. */
// biome-ignore format: a table
const ARABIC_LETTERS: Record<string, string> = {
  "\u0622": "\u0627", "\u0623": "\u0627", "\u0625": "\u0627", "\u0671": "\u0627", // alef, with madda, hamza or wasla
  "\u0649": "\u064a", "\u06cc": "\u064a", "\u06d2": "\u064a", "\u0626": "\u064a", // yeh
  "\u0629": "\u0647", "\u06c0": "\u0647", "\u06c1": "\u0647", "\u06d5": "\u0647", // heh, and teh marbuta
  "\u06a9": "\u0643", "\u0624": "\u0648", "\u0654": "", // kaf, waw, and a hamza above
};
const ARABIC_LETTER = new RegExp(Object.keys(ARABIC_LETTERS).join("|"), "g");
const KATAKANA = /[\u30a1-\u30f6]/g;
const KATAKANA_TO_HIRAGANA = 0x60;
/** Arabic-Indic, Persian and Thai digits. The low four bits of each are its value. */
const OTHER_DIGIT = /[\u0660-\u0669\u06f0-\u06f9\u0e50-\u0e59]/g;

/** As `fold`, which also makes one of the two kana, of Arabic and Persian letters, and of several sets of digits. */
export function foldWord(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return fold(text)
    .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA))
    .replace(ARABIC_LETTER, (letter) => ARABIC_LETTERS[letter])
    .replace(OTHER_DIGIT, (digit) => String(digit.charCodeAt(0) & 15));
}

export const WORD_FOLDING: CharMap = new CharMap(foldWord, true, foldsWithPrevious);
