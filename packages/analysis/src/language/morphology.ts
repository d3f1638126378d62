import { lazy } from "@limn/base";
import { STOP_WORDS } from "../filters/function-words.ts";
import { stemFilter } from "../filters/stemmer.ts";
import type { Language } from "../spec/types.ts";
import type { TermMap } from "../term-cache.ts";
import { isAscii, lowercase } from "../unicode/fold.ts";
import { foldWord, isHangul, Role, roleAt } from "./characters.ts";
import { type LanguageRules, rulesOf } from "./languages.ts";

/** The commonest particles of Chinese, Japanese, Korean and Thai, which may turn up in text of any language. */
const PARTICLES =
  "的 了 是 在 和 吗 の は が を に で と も へ や です ます 은 는 이 가 을 를 의 에 에서 로 으로 와 과 และ ของ ที่";

/** Up to two of the particles that Korean joins to a noun, after the plural's ending. */
const KOREAN_PARTICLES =
  /(?<=.)들?(?:에서|에게|한테|께서|으로|부터|까지|처럼|보다|이나|이랑|입니다|이다|[이가을를은는의에로와과도만랑])?[은는도의만]?$/;

/** Endings are no longer than this, so only these last letters of a word can hold an accent that a stemmer needs. */
const LONGEST_ENDING = 6;
/** The fewest letters in a part of a compound. A Hangul letter is a whole syllable. */
const SHORTEST_PART = 3;

/**
 * How the words of one language are related.
 *
 * A field with a language indexes each word once, folded. Beside the words it keeps a *stem table*, a dictionary with
 * an entry `KEY SPELLING` for each spelling that differs from its key. The spelling has its accents, and the key is its
 * folded stem. So one seek finds all the forms of a word, however the language changes it. Where words are compounded,
 * the key is written backwards, which also brings together the compounds that end in a word.
 */
export class Morphology {
  readonly #rules: LanguageRules;
  readonly #stem: TermMap | undefined;
  readonly #functionWords: () => ReadonlySet<string>;

  constructor(language: string) {
    const rules = rulesOf(language);
    this.#rules = rules;
    this.#stem = rules.stemmer === undefined ? undefined : stemFilter(rules.stemmer as Language, false);
    const list = [STOP_WORDS[rules.stemmer as Language], rules.functionWords, PARTICLES].join(" ");
    this.#functionWords = lazy(() => new Set(`${list} ${foldWord(list)}`.split(" ")));
  }

  /** Whether a spelling is an article, a preposition or the like. It may lack accents, but `thé` is not `the`. */
  isFunctionWord(spelling: string): boolean {
    return this.#functionWords().has(spelling);
  }

  /** The fewest letters that a part of a compound has, or Infinity if words like this one are not compounded. */
  shortestPart(word: string): number {
    if (isHangul(word.charCodeAt(0))) return 1;
    return this.#rules.compounds ? SHORTEST_PART : Number.POSITIVE_INFINITY;
  }

  /** The folded stem of a spelling. */
  stemOf(spelling: string): string {
    if (isHangul(spelling.charCodeAt(0))) return foldWord(spelling).replace(KOREAN_PARTICLES, "");
    const word = this.#rules.rewrites?.reduce((text, [from, to]) => text.replace(from, to), spelling) ?? spelling;
    return foldWord(this.#stem && !/\d/.test(word) ? this.#stem(word) : word);
  }

  /** What the noun in a folded Korean word may be. Many end like a particle, so the stem may be too short. */
  nounsIn(word: string): string[] {
    const { length } = isHangul(word.charCodeAt(0)) ? this.stemOf(word) : "";
    return length === 0 ? [] : Array.from(word.slice(length - 1), (_, more) => word.slice(0, length + more));
  }

  /** What the stem table files the forms of a stem under. */
  keyOf(stem: string): string {
    return Number.isFinite(this.shortestPart(stem)) ? [...stem].reverse().join("") : stem;
  }

  /** The stem table's entry for a word of a document, or the empty string if it needs none. */
  entryOf(word: string): string {
    if (roleAt(word, 0) < Role.Lower || roleAt(word, 0) === Role.Digit) return "";
    const spelling = spellingOf(word);
    const stem = this.stemOf(spelling);
    const mayBeCompound = spelling.length > 2 * this.shortestPart(spelling);
    return stem !== "" && (stem !== spelling || mayBeCompound) ? `${this.keyOf(stem)} ${spelling}` : "";
  }

  /** With one letter for each two that may have been typed in its place. */
  withoutDigraphs(spelling: string): string {
    const digraphs = Object.entries(this.#rules.digraphs ?? {});
    return digraphs.reduce((word, [letter, pair]) => word.replaceAll(pair, letter), spelling);
  }

  /** How a document might spell a word that was typed without its accents, or with two letters in place of one. */
  respellings(spelling: string): string[] {
    const found = new Set<string>();
    const digraphs = Object.entries(this.#rules.digraphs ?? {});
    found.add(this.withoutDigraphs(spelling));
    found.add(digraphs.reduce((word, [letter, pair]) => word.replaceAll(letter, pair), spelling));
    const replaceEach = (plain: string, accented: string, from: number): void => {
      for (let at = spelling.indexOf(plain, from); at >= 0; at = spelling.indexOf(plain, at + 1)) {
        found.add(spelling.slice(0, at) + accented + spelling.slice(at + plain.length));
      }
    };
    for (const [letter, pair] of digraphs) replaceEach(pair, letter, 0);
    for (const accented of isAscii(spelling) ? (this.#rules.accents?.split(" ") ?? []) : []) {
      replaceEach(foldWord(accented), accented, spelling.length - LONGEST_ENDING);
    }
    found.delete(spelling);
    return [...found];
  }
}

/** A word in small letters, with its accents, as stemmers expect it. */
export function spellingOf(word: string): string {
  if (isAscii(word)) return word.toLowerCase();
  return lowercase(word.replace(/[\u00ad\u200c-\u200f\u2060\ufeff]/g, "").normalize("NFKC"))
    .replaceAll(" ", "")
    .replace(/σ$/, "ς");
}
