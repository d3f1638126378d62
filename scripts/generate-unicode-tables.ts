// Writes the tokenizer's character classes from the Unicode Character Database.
// Usage: tsx scripts/generate-unicode-tables.ts [FOLDER]   (Debian's unicode-data package fills the default folder)
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CharClass } from "../packages/analysis/src/unicode/char-class.ts";

const folder = process.argv[2] ?? "/usr/share/unicode";
const target = new URL("../packages/analysis/src/unicode/class-runs.generated.ts", import.meta.url);
const CODE_POINTS = 0x110000;

/** The values that a database file gives each code point, or only those equal to `wanted`. */
function readProperty(file: string, wanted?: string): Map<number, string> {
  const values = new Map<number, string>();
  const text = readFileSync(join(folder, file), "utf8");
  for (const [, first, last = first, value] of text.matchAll(/^([0-9A-F]+)(?:\.\.([0-9A-F]+))?\s*;\s*(\w+)/gm)) {
    if (wanted !== undefined && value !== wanted) continue;
    for (let point = Number.parseInt(first, 16); point <= Number.parseInt(last, 16); point++) values.set(point, value);
  }
  return values;
}

const wordBreak = readProperty("auxiliary/WordBreakProperty.txt");
const script = readProperty("Scripts.txt");
const unspaced = readProperty("LineBreak.txt", "SA");
const pictographs = readProperty("emoji/emoji-data.txt", "Extended_Pictographic");
const skinTones = readProperty("emoji/emoji-data.txt", "Emoji_Modifier");

const CLASS_BY_CODE_POINT: Record<number, number> = {
  35: CharClass.KeycapBase,
  42: CharClass.KeycapBase,
  8419: CharClass.Keycap,
  65038: CharClass.TextStyle,
  65039: CharClass.EmojiStyle,
  917631: CharClass.TagEnd,
};

const CLASS_BY_WORD_BREAK: Record<string, number> = {
  ALetter: CharClass.Letter,
  Hebrew_Letter: CharClass.Hebrew,
  Numeric: CharClass.Digit,
  Katakana: CharClass.Katakana,
  ExtendNumLet: CharClass.Connector,
  MidLetter: CharClass.MidLetter,
  MidNum: CharClass.MidNumber,
  MidNumLet: CharClass.MidEither,
  Single_Quote: CharClass.SingleQuote,
  Double_Quote: CharClass.DoubleQuote,
  Extend: CharClass.Mark,
  Format: CharClass.Mark,
  ZWJ: CharClass.Joiner,
  Regional_Indicator: CharClass.Regional,
};

function classOf(point: number): number {
  if (point in CLASS_BY_CODE_POINT) return CLASS_BY_CODE_POINT[point];
  if (point >= 0xe0020 && point < 0xe007f) return CharClass.Tag;
  if (skinTones.has(point)) return CharClass.SkinTone;
  const base = CLASS_BY_WORD_BREAK[wordBreak.get(point) ?? ""] ?? CharClass.Other;
  if (pictographs.has(point)) return base === CharClass.Letter ? CharClass.PictographLetter : CharClass.Pictograph;
  if (unspaced.has(point)) return base === CharClass.Mark ? CharClass.UnspacedMark : CharClass.Unspaced;
  if (base === CharClass.Other && ["Han", "Hiragana"].includes(script.get(point) ?? "")) return CharClass.Ideograph;
  return base;
}

function encodeRuns(): string {
  let runs = "";
  let start = 0;
  for (let point = 1; point <= CODE_POINTS; point++) {
    if (point < CODE_POINTS && classOf(point) === classOf(start)) continue;
    runs += String.fromCharCode(0x41 + classOf(start)) + (point - start).toString(36);
    start = point;
  }
  return runs;
}

const version = /Version (\d+\.\d+\.\d+)/.exec(readFileSync(join(folder, "ReadMe.txt"), "utf8"))?.[1];
writeFileSync(
  target,
  `// Written by scripts/generate-unicode-tables.ts. Do not edit.
/*! Derived from the Unicode Character Database ${version}, © Unicode, Inc. Terms: https://www.unicode.org/license.txt */

/** Runs of code points from U+0000 up: a capital letter for the class (A is 0), then the run's length in base 36. */
export const CLASS_RUNS: string =
  "${encodeRuns()}";
`,
);
