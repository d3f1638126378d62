import type { Random } from "../../../../test/support/random.ts";
import { type AnalyzerSpec, createAnalyzer } from "../../src/index.ts";

export const tokens = (spec: AnalyzerSpec, text: string) => [...createAnalyzer(spec).tokenStream(text)];

export const terms = (spec: AnalyzerSpec, text: string) => tokens(spec, text).map(({ term }) => term);

/** Each token as "position term=the text that its offsets cover". */
export const layout = (spec: AnalyzerSpec, text: string) =>
  tokens(spec, text).map(({ term, position, start, end }) => `${position} ${term}=${text.slice(start, end)}`);

/** Each stretch of a query as its paths, with `_` for an empty position, `/` in a shared one, and `+` for each gap. */
export function spelling(spec: AnalyzerSpec, text: string): string[] {
  return createAnalyzer(spec)
    .analyzeQuery(text)
    .map(({ gap, paths }) => {
      const shown = paths.map((path) => {
        const at = (slot: number) => path.terms.filter(({ position }) => position === slot).map(({ term }) => term);
        return Array.from({ length: path.length }, (_, slot) => at(slot).join("/") || "_").join(" ");
      });
      return "+".repeat(gap) + shown.join(" | ");
    });
}

/** At least one character of each class that the standard tokenizer tells apart, skin tones aside. */
export const ALPHABET = [
  ..."aZ1_.,:;'\" #*-\nאア漢ひก\u0e31々한é𝐀\u0301\u00ad\u200d\ufe0e\ufe0f\u20e3😀Ⓜ©🇺\u{e0067}\u{e007f}",
];

const FRAGMENTS = [
  ...ALPHABET,
  ..."ßﬁİΣςǅｶﾞ㎒ёй🏽’|&<>",
  ...["\ud83d", "\udc00", "हिन्दी", "\u1112\u1161\u11ab", " ", " ", " ", " ", " "],
  ...["the", "The", "running", "fox's", "l'été", "wi-fi", "1,500", "PowerShot", "nz", "new zealand", "|2.5"],
  ...["<b>", "</b>", "<p>", "&amp;", "&eacute;", "&nvlt;", "<!--", "-->", "<script>", "</script>", "<a href='x'>"],
];

export const randomText = (random: Random, longest = 20) =>
  random.list(0, longest, () => random.pick(FRAGMENTS)).join("");
