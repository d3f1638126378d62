import { lazy } from "@limn/base";

/** Lowers each character by itself, as Lucene does: `İ` is `i`, and `Σ` is `σ` even at the end of a word. */
export function lowercase(text: string): string {
  return text.replaceAll("İ", "i").replaceAll("Σ", "σ").toLowerCase();
}

/** Characters that Unicode does not decompose, with what people type in their place. */
// biome-ignore format: a table
const PLAIN_FORMS: Record<string, string> = {
  æ: "ae", œ: "oe", þ: "th", ð: "d", đ: "d", ø: "o", ł: "l", ħ: "h", ŧ: "t", ƀ: "b", ɨ: "i", ƶ: "z", ǥ: "g", ς: "σ",
  "‘": "'", "’": "'", "‛": "'", "ʼ": "'", "ʻ": "'",
};

// Built from strings on first use: a literal with Unicode properties is expanded when its module is parsed.
const patterns = lazy(() => {
  const pattern = (source: string): RegExp => new RegExp(source, "gu");
  return {
    invisible: pattern(String.raw`(?![\u{e0020}-\u{e007f}])\p{Default_Ignorable_Code_Point}`),
    excessMarks: pattern(String.raw`([\p{M}\uff9e\uff9f]{30})[\p{M}\uff9e\uff9f]+`),
    accents: pattern(String.raw`([\p{Script=Latin}\p{Script=Greek}])\p{Mn}+`),
    // Stress marks on vowels, and the dots of ё. The marks of й, ї, ў, ѓ and ќ make other letters, and stay.
    cyrillicAccents: pattern(String.raw`(е)[\u0300\u0301\u0308]+|([аиіоуыэюяєъ]\u0308?)[\u0300\u0301]+`),
    // Hebrew and Arabic are mostly written without their vowel points, and without the stroke that stretches a word.
    vowelPoints: pattern(String.raw`[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0640\u064b-\u0652\u0670]`),
    special: pattern(`[${Object.keys(PLAIN_FORMS).join("")}]`),
    combining: /^[\p{M}\u1160-\u11ff]/u,
  };
});

/**
 * Removes differences of case, width, ligature, apostrophe and accent. Marks that spell a word, as in Indic scripts,
 * Thai and kana, are kept, in composed form.
 */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  const { invisible, excessMarks, accents, cyrillicAccents, vowelPoints, special } = patterns();
  // Normalizing sorts each run of marks in quadratic time. UAX #15 holds 30 in a row to be more than any language needs.
  const decomposed = text.toWellFormed().replace(invisible, "").replace(excessMarks, "$1").normalize("NFKD");
  // Accents go first, since a Greek iota subscript would turn into a letter. The trip through capitals makes ß "ss".
  return decomposed
    .replace(vowelPoints, "")
    .replace(excessMarks, "$1") // Removing a stroke may have joined two runs.
    .replace(accents, "$1")
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replace(cyrillicAccents, "$1$2")
    .replace(special, (char) => PLAIN_FORMS[char])
    .normalize("NFC")
    .replaceAll("\u0e4d\u0e32", "\u0e33") // NFC does not put the Thai and Lao vowel AM back together.
    .replaceAll("\u0ecd\u0eb2", "\u0eb3");
}

/** Whether the folded form of `char` may depend on the character before it. */
export function foldsWithPrevious(char: string): boolean {
  return patterns().combining.test(char.normalize("NFKD"));
}

/** The index after the code point at `index`. A lone surrogate counts as a code point. */
export function nextCodePoint(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}

export function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) >= 0x80) return false;
  return true;
}
